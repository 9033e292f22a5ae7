import { memory, model, Stage, t, undoStack } from '@stagekit/core';
import { expect, test } from 'vitest';

const line = t.object({ name: t.string(), count: t.int() });
const shape = t.union('kind', { dot: { size: t.int() }, box: { size: t.int() } });
class Order extends model('Order', {
  lines: t.array(line).default([]),
  slots: t.map(line).default(new Map()),
  grid: t.array(t.array(t.int())).default([]),
  shape: shape.optional(),
  data: t.json().optional(),
}) {}

const tea = (count = 1) => ({ name: 'tea', count });
const rye = (count = 1) => ({ name: 'rye', count });

async function committed(init) {
  const backRepo = memory();
  const stage = await Stage.open({ Order }, { backRepo });
  const order = stage.add(new Order({ id: 'o', ...init }));
  await stage.commit();
  const elsewhere = async (values) => {
    const other = await Stage.open({ Order }, { backRepo });
    Object.assign(other.get(Order, 'o'), values);
    await other.commit();
  };
  return { stage, order, elsewhere };
}

test.each([
  ['replaced', [tea()], [rye(3)], [-1]],
  ['replaced by one with the same count', [tea()], [rye()], [-1]],
  ['edited', [tea(), rye()], [tea(2), rye()], [0, 1]],
  ['moved', [tea(), rye()], [rye(), tea()], [1, 0]],
  ['swapped and edited', [tea(), rye()], [rye(2), tea(2)], [-1, -1]],
  ['one of two with the same name', [tea(1), tea(2)], [tea(1), tea(7)], [0, -1]],
  ['the first of two equal ones, and edited', [tea(), tea()], [tea(2), tea()], [-1, 1]],
  ['the first of two equal ones, and removed', [tea(), rye(), tea()], [rye(), tea()], [-1, 0, 1]],
  ['renamed under its id', [{ id: 1, name: 'a' }], [{ id: 1, name: 'b' }], [0]],
  ['given another id', [{ id: 1, name: 'a' }], [{ id: 2, name: 'a' }], [-1]],
  ['all numbers', [{ sku: 1, count: 1 }], [{ sku: 2, count: 1 }], [-1]],
])('after a pull, a held item that was %s follows or refuses', async (_, before, after, places) => {
  const field = 'count' in before[0] && 'name' in before[0] ? 'lines' : 'data';
  const { stage, order, elsewhere } = await committed({ [field]: before });
  const held = [...order[field]];
  await elsewhere({ [field]: after });
  await stage.pull();
  expect(held.map((item) => order[field].indexOf(item))).toEqual(places);
  for (const item of held.filter((_item, at) => places[at] < 0))
    expect(() => item.count++).toThrow('Read it again');
  expect(order[field]).toEqual(after);
});

test.each(['checkout', 'apply', 'fork'])('an item replaced by %s refuses edits', async (route) => {
  const { stage, order, elsewhere } = await committed({ lines: [tea()] });
  const [held] = order.lines;
  const fork = stage.fork();
  fork.get(Order, 'o').lines[0] = rye(3);
  await elsewhere({ lines: [rye(3)] });
  if (route === 'apply') stage.apply(fork.status());
  else await (route === 'fork' ? fork.commit() : stage.checkout());
  expect(() => held.count++).toThrow('Read it again');
  expect(order.lines).toEqual([rye(3)]);
});

test('entries, rows and variants refuse once replaced, and follow an edit', async () => {
  const slots = (a, b) => new Map(Object.entries({ a, b }));
  const { stage, order, elsewhere } = await committed({
    slots: slots(tea(), tea()),
    grid: [[1, 2], [3]],
    shape: { kind: 'dot', size: 1 },
  });
  const [[a, b], [first, second], dot] = [order.slots.values(), order.grid, order.shape];
  await elsewhere({
    slots: slots(rye(3), tea(3)),
    grid: [
      [8, 9],
      [3, 4],
    ],
    shape: { kind: 'box', size: 1 },
  });
  await stage.pull();
  for (const edit of [() => a.count++, () => first.push(0), () => dot.size++])
    expect(edit).toThrow('Read it again');
  b.count++;
  second.push(5);
  expect([order.slots.get('b'), order.grid[1]]).toEqual([tea(4), [3, 4, 5]]);
});

test("undo, redo and discard keep a program's own item, and not its replacement", async () => {
  const { stage, order } = await committed({ lines: [tea()] });
  const history = undoStack(stage);
  const [held] = order.lines;
  held.name = 'oat';
  history.undo();
  history.redo();
  for (let step = 0; step < 200; step++) held.count++;
  stage.discard();
  expect(order.lines[0]).toBe(held);
  order.lines[0] = rye();
  const [replacement] = order.lines;
  history.undo();
  expect(() => replacement.count++).toThrow('Read it again');
});
