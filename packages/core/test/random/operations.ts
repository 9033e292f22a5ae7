import { IntegrityError, model, t } from '@stagekit/core';
import fc from 'fast-check';

export class Box extends model('Box', {
  code: t.int().optional().unique(),
  items: t.inverse(() => Item, 'box'),
}) {}

export class Item extends model('Item', {
  size: t.int().index(),
  box: t.ref(() => Box, { onDelete: 'cascade' }).optional(),
  next: t.ref(() => Item).optional(),
  links: t.refs(() => Item),
  notes: t.array(t.object({ n: t.int() })).default([]),
}) {}

export class Pin extends model('Pin', { item: t.ref(() => Item) }) {}

export const models = { Box, Item, Pin };

export const RUNS = {
  seed: Number(process.env.SEED ?? 1),
  numRuns: Number(process.env.RUNS ?? 150),
};

const KINDS =
  'addBox addItem addItem addPin code size size box next link link unlink note like dropNote flip assignNotes remove remove'.split(
    ' ',
  );

/** An edit, with numbers that pick its subjects from whatever exists when it runs. */
export const edit = fc.record({ kind: fc.constantFrom(...KINDS), a: fc.nat(11), b: fc.nat(11) });

const pick = (list, n) => list[n % list.length];

/** Runs an edit on a world: a real stage, or the oracle, which has the same few calls. */
export function run(world, { kind, a, b }, id) {
  const [box, item, other] = [
    pick(world.all(Box), b),
    pick(world.all(Item), a),
    pick(world.all(Item), b),
  ];
  if (kind === 'addBox') world.create(Box, { id, code: null });
  else if (kind === 'addItem')
    world.create(Item, { id, size: a % 4, box: box ?? null, next: null, links: [], notes: [] });
  else if (kind === 'code' && box) box.code = a % 4 || null;
  else if (kind === 'remove') {
    const doomed = pick(world.all(pick([Box, Item, Item, Pin], a)), b);
    try {
      if (doomed) world.remove(doomed);
    } catch (error) {
      if (!(error instanceof IntegrityError)) throw error;
    }
  } else if (!item) return;
  else if (kind === 'addPin') world.create(Pin, { id, item });
  else if (kind === 'size') item.size = b % 4;
  else if (kind === 'box') item.box = (a % 3 && box) || null;
  else if (kind === 'next') item.next = other;
  else if (kind === 'link') item.links.push(other);
  else if (kind === 'unlink') item.links.splice(b % 3, 1);
  else if (kind === 'note') item.notes.push({ n: b });
  else if (kind === 'like' && item.notes.length > 0) pick(item.notes, b).n++;
  else if (kind === 'dropNote') item.notes.shift();
  else if (kind === 'flip') item.notes.reverse();
  else if (kind === 'assignNotes') item.notes = item.notes.filter(({ n }) => n % 2);
}

export const worldOf = (stage) => ({
  all: (M) => stage.all(M),
  create: (M, init) => stage.add(new M(init)),
  remove: (instance) => stage.remove(instance),
});

export const ids = (instances) => instances.map(({ id }) => id);

/** One instance as plain data, read through its public fields. */
export function flat(instance) {
  const show = (value) => {
    if (Array.isArray(value)) return value.map(show);
    return value?.id ?? (typeof value === 'object' && value ? { ...value } : value);
  };
  return Object.fromEntries(Object.entries(instance).map(([key, value]) => [key, show(value)]));
}

export const dump = (world) => Object.values(models).map((M) => world.all(M).map(flat));

/** What is wrong with a stage's refs and reverse maps, going by a scan of everything. */
export function faults(stage) {
  const found = [];
  const items = stage.all(Item);
  for (const from of [...items, ...stage.all(Pin)]) {
    for (const to of [from.box, from.next, from.item, ...(from.links ?? [])]) {
      if (to && !stage.has(to)) found.push(`${from.id} dangles at ${to.id}`);
    }
  }
  const expectSame = (what, actual, wanted) => {
    if (String(ids(actual)) !== String(ids(wanted)))
      found.push(`${what}: ${ids(actual)} for ${ids(wanted)}`);
  };
  for (const box of stage.all(Box))
    expectSame(
      'inverse',
      box.items,
      items.filter((item) => item.box === box),
    );
  for (const to of items)
    expectSame(
      'links',
      stage.referrers(to, Item, 'links'),
      items.filter(({ links }) => links.includes(to)),
    );
  expectSame(
    'equal',
    stage.query(Item, { where: { size: 1 } }).rows,
    items.filter(({ size }) => size === 1),
  );
  expectSame(
    'range',
    stage.query(Item, { where: { size: { gt: 0, lte: 2 } } }).rows,
    items.filter(({ size }) => size > 0 && size <= 2),
  );
  if (stage.count(Item) !== items.length) found.push('count');
  return found;
}
