import { memory, model, Stage, t, ValidationError } from '@stagekit/core';
import { expect, test, vi } from 'vitest';

const encode = vi.fn(({ degrees }) => ({ degrees }));
const angle = t
  .custom({ encode, decode: (stored) => stored })
  .check(({ degrees }) => degrees < 360);
class Dial extends model(
  'Dial',
  {
    name: t.string().default(''),
    angle: angle.default({ degrees: 1 }),
    stops: t.array(angle).default([{ degrees: 1 }]),
    code: t.bytes().default(new Uint8Array([1])),
    at: t.date().default(new Date('2020-01-01')),
    marks: t.map(t.int()).default(new Map([['a', 1]])),
    flags: t.set(t.string()).default(new Set()),
  },
  { check: (dial) => dial.code[0] < 100 },
) {}

async function committed() {
  const backRepo = memory();
  const stage = await Stage.open({ Dial }, { backRepo });
  const [dial, spare] = ['d', 's'].map((id) => stage.add(new Dial({ id })));
  await stage.commit();
  return { stage, dial, spare, other: await Stage.open({ Dial }, { backRepo }) };
}

const REFUSED = [
  ['a custom value', (dial) => Object.assign(dial.angle, { degrees: 400 })],
  ['a custom item', (dial) => Object.assign(dial.stops[0], { degrees: 400 })],
  ["bytes under the model's check", (dial) => dial.code.fill(200)],
  ['a date', (dial) => Date.prototype.setTime.call(dial.at, Number.NaN)],
  ['a map', (dial) => Map.prototype.set.call(dial.marks, 'a', 'x')],
];

test.each(REFUSED)('a refused edit to %s stops only a commit that includes it', async (_, edit) => {
  const { stage, dial, spare, other } = await committed();
  edit(dial);
  expect([stage.isDirty(), stage.isDirty(dial), stage.isDirty(spare)]).toEqual([true, true, false]);
  expect(stage.status().updated).toEqual([{ model: 'Dial', id: 'd', fields: {} }]);
  other.get(Dial, 'd').name = 'theirs';
  await other.commit();
  await stage.pull();
  await stage.transaction((draft) => void draft.add(new Dial()));
  spare.name = 'ours';
  await stage.commit({ only: [spare] });
  await expect(stage.commit()).rejects.toThrow(ValidationError);
  await expect(stage.commit()).rejects.toThrow(ValidationError);
});

test.each(REFUSED)('a refused edit to %s is put back by discard and checkout', async (_, edit) => {
  const { stage, dial, other } = await committed();
  for (const call of ['discard', 'checkout']) {
    for (const options of [{}, { only: [dial] }]) {
      edit(dial);
      await stage[call](options);
      expect({ ...dial }).toEqual({ ...other.get(Dial, 'd') });
      expect(stage.isDirty()).toBe(false);
    }
  }
});

test.each(REFUSED)('a refused edit to %s stops its transaction or fork', async (_, edit) => {
  const { stage } = await committed();
  const work = (draft) => void edit(draft.get(Dial, 'd'));
  await expect(stage.transaction(work)).rejects.toThrow(ValidationError);
  const fork = stage.fork();
  work(fork);
  await expect(fork.commit()).rejects.toThrow(ValidationError);
});

test('a refused edit can be mended in place, or by assigning the item', async () => {
  const { stage, dial } = await committed();
  dial.angle.degrees = 400;
  dial.stops[0].degrees = 400;
  await expect(stage.commit()).rejects.toThrow('angle');
  dial.angle.degrees = 40;
  dial.stops[0] = { degrees: 1 };
  await stage.commit();
  expect(stage.records()[0].values).toMatchObject({
    angle: { degrees: 40 },
    stops: [{ degrees: 1 }],
  });
});

test("another writer's value does not silently replace a refused edit", async () => {
  const { stage, dial, other } = await committed();
  dial.angle.degrees = 400;
  other.get(Dial, 'd').angle = { degrees: 2 };
  await other.commit();
  await stage.transaction(() => {});
  await expect(stage.commit()).rejects.toThrow('angle');
  stage.discard();
  expect([dial.angle, stage.isDirty()]).toEqual([{ degrees: 2 }, false]);
});

test('borrowed methods of dates, maps and sets are stored, even on one held over a commit', async () => {
  const { stage, dial, other } = await committed();
  const { at, marks, flags } = dial;
  await stage.commit();
  Date.prototype.setUTCFullYear.call(at, 2031);
  Map.prototype.set.call(marks, 'a', 2);
  for (const flag of ['x', 'y']) Set.prototype.add.call(flags, flag);
  flags.delete('y');
  await stage.commit();
  await other.pull();
  const values = { at: '2031-01-01T00:00:00.000Z', marks: [['a', 2]], flags: ['x'] };
  expect(other.records()[0].values).toMatchObject(values);
  expect(() => Object.assign(marks, { b: 1 })).toThrow(TypeError);
});

test('values that were only read are not compared over and over', async () => {
  const { stage, dial } = await committed();
  const dials = Array.from({ length: 600 }, () => stage.add(new Dial()));
  await stage.commit();
  expect(dials.every(({ at }) => at < new Date()) && dial.angle.degrees).toBe(1);
  await stage.commit();
  encode.mockClear();
  const getTime = vi.spyOn(Date.prototype, 'getTime');
  await stage.commit();
  const compared = getTime.mock.calls.length;
  getTime.mockRestore();
  expect(compared).toBeLessThan(300);
  expect(encode).not.toHaveBeenCalled();
});

test('a stage with an open conflict is dirty, though its rows are as committed', async () => {
  const { stage, dial, other } = await committed();
  dial.name = 'ours';
  other.get(Dial, 'd').name = 'theirs';
  await other.commit();
  await stage.transaction(() => {});
  dial.name = 'theirs';
  expect([stage.conflicts.length, stage.isDirty()]).toEqual([1, true]);
});

test('a refused edit conflicts with a removal, and gives way to assigning the stored value', async () => {
  const { stage, dial, spare, other } = await committed();
  for (const each of [dial, spare]) each.angle.degrees = 400;
  other.remove(other.get(Dial, 'd'));
  await other.commit();
  await expect(stage.pull()).rejects.toMatchObject({ code: 'CONFLICT' });
  spare.angle = { degrees: 1 };
  expect([stage.isDirty(spare), spare.angle]).toEqual([false, { degrees: 1 }]);
});
