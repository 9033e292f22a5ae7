import { model, Stage, t, undoStack, ValidationError } from '@stagekit/core';
import { describe, expect, test } from 'vitest';

class Peg extends model('Peg', { n: t.int() }) {}
const rules = { minLength: 3, maxLength: 7 };
const distinct = (list) => new Set(list).size === list.length;
class Rack extends model('Rack', {
  numbers: t.array(t.int(), rules),
  distinct: t.array(t.int(), rules).check(distinct),
  objects: t.array(t.object({ n: t.int() }), rules),
  dates: t.array(t.date(), rules),
  pegs: t.refs(() => Peg, rules),
}) {}

const MAKE = {
  numbers: (n) => n,
  distinct: (n) => n,
  objects: (n) => ({ n }),
  dates: (n) => new Date(n),
  pegs: (n) => new Peg({ id: `p${n}`, n }),
};
const numberOf = (item) => item.n ?? Number(item);
const borrow = (name, list, ...args) => Array.prototype[name].call(list, ...args);

async function committed() {
  const stage = await Stage.open({ Rack, Peg });
  const lists = Object.entries(MAKE).map(([name, make]) => [name, [2, 4, 1, 3].map(make)]);
  const rack = stage.add(new Rack(Object.fromEntries(lists)));
  await stage.commit();
  return { stage, rack };
}

describe.each(Object.keys(MAKE))('a list of %s', (field) => {
  const make = MAKE[field];
  const splices = [0, 1, 2, 3, 4].flatMap((start) =>
    [0, 1, 2, 4].flatMap((count) =>
      [[], [5], [5, 6], [5, 6, 7, 8]].map((items) => ['splice', [start, count], items]),
    ),
  );
  const calls = [
    ...splices,
    ...[[5], [5, 6], [5, 6, 7, 8]].map((items) => ['unshift', [], items]),
    ...['shift', 'pop', 'reverse'].map((name) => [name, [], []]),
    ['sort', [(a, b) => numberOf(a) - numberOf(b)], []],
    ['copyWithin', [0, 2], []],
  ];

  test('takes each borrowed method as a plain array does, or is left as it was', async () => {
    for (const [name, args, items] of calls) {
      const { stage, rack } = await committed();
      const plain = [2, 4, 1, 3];
      borrow(name, plain, ...args, ...items);
      const call = () => borrow(name, rack[field], ...args, ...items.map(make));
      const fits =
        plain.length >= 3 && plain.length <= 7 && (field !== 'distinct' || distinct(plain));
      const label = `${name}(${args}; ${items})`;
      if (fits) call();
      else expect(call, label).toThrow(ValidationError);
      await stage.commit();
      const stored = stage.fork().get(Rack, rack.id)[field];
      for (const list of [rack[field], stored])
        expect(list.map(numberOf), label).toEqual(fits ? plain : [2, 4, 1, 3]);
    }
  });
});

test('a borrowed splice is one step, and held items go along', async () => {
  const { stage, rack } = await committed();
  const history = undoStack(stage);
  const held = rack.objects[2];
  borrow('splice', rack.objects, 0, 1);
  expect(rack.objects.indexOf(held)).toBe(1);
  expect(() => borrow('shift', rack.objects)).toThrow(ValidationError);
  history.undo();
  expect([stage.isDirty(), history.canUndo]).toEqual([false, false]);
});

test('plain writes after a borrowed read are made, or refused, at once', async () => {
  const { stage, rack } = await committed();
  const { numbers } = rack;
  Object.assign(numbers, borrow('slice', numbers).reverse());
  expect(stage.status().updated[0].fields.numbers.newValue).toEqual([3, 1, 4, 2]);
  expect(() => Object.assign(numbers, { 9: numbers[3] })).toThrow('gap');
  expect(numbers).toEqual([3, 1, 4, 2]);
});

test.each([
  ['symbol', (value) => Object.assign(value, { [Symbol('tag')]: 1 })],
  ['accessor', (value) => Object.defineProperty(value, 'n', { get: () => 1 })],
  ['hidden', (value) => Object.defineProperty(value, 'n', { value: 1, enumerable: false })],
  ['prototype', (value) => Object.setPrototypeOf(value, { extra: 1 })],
])('what cannot be stored is refused by name: %s', async (word, edit) => {
  const { stage, rack } = await committed();
  for (const value of [rack.objects, rack.objects[0]]) expect(() => edit(value)).toThrow(word);
  expect(stage.isDirty()).toBe(false);
});
