import { model, t } from '../index.js';

/** A value for `t.custom`. */
export class Point {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}
}

/** Has one optional field of each type. */
export class Sample extends model('Sample', {
  string: t.string().optional(),
  int: t.int().optional(),
  number: t.number().optional(),
  nonFinite: t.number({ nonFinite: true }).optional(),
  bigint: t.bigint().optional(),
  decimal: t.decimal().optional(),
  boolean: t.boolean().optional(),
  date: t.date().optional(),
  duration: t.duration().optional(),
  bytes: t.bytes().optional(),
  enum: t.enum(['red', '1', '']).optional(),
  numericEnum: t.enum([0, -1, 2 ** 40]).optional(),
  mixedEnum: t.enum(['1', 1, 0.5]).optional(),
  json: t.json().optional(),
  object: t.object({ when: t.date(), size: t.bigint().optional() }).optional(),
  array: t.array(t.number({ nonFinite: true })).optional(),
  tuple: t.tuple([t.string(), t.bytes()]).optional(),
  set: t.set(t.string()).optional(),
  map: t.map(t.int()).optional(),
  union: t.union('kind', { dot: {}, box: { side: t.number() } }).optional(),
  custom: t
    .custom({
      encode: ({ x, y }: Point) => [x, y] as const,
      decode: ([x, y]) => new Point(x, y),
    })
    .optional(),
}) {}

/** Has a unique field and every kind of relation. Its names are SQL keywords. */
export class Group extends model('Group', {
  key: t.string().unique(),
  order: t.int().default(0).index(),
  select: t.string().default(''),
  references: t.ref(() => Group).optional(),
  values: t.refs(() => Group),
}) {}

/** Can only be stored in a cycle. */
export class Ring extends model('Ring', { next: t.ref(() => Ring) }) {}

/** Has a unique rule of several fields, one that ignores case, an index of several, and a day. */
export class Seat extends model(
  'Seat',
  {
    row: t.string(),
    number: t.int().optional(),
    holder: t.string().optional().unique({ ignoreCase: true }),
    day: t.day().optional(),
  },
  { unique: [['row', 'number']], indexes: [['day', 'row']] },
) {}

/** The models of the conformance suite. A back repo that fronts a server starts it with these. */
export const conformanceModels = { Sample, Group, Ring, Seat };
