import { model, t } from 'stagekit';

export enum Colour {
  Red = 'red',
  Green = 'green',
}

export enum Level {
  Below = -1,
  Ground,
  Above,
}

export class Point {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}
}

const point = t.custom({
  encode: ({ x, y }: Point) => [x, y],
  decode: ([x = 0, y = 0]) => new Point(x, y),
});

const shape = t.union('kind', {
  dot: {},
  box: { width: t.number(), filled: t.enum(Colour).optional() },
});

export class Scalars extends model('Scalars', {
  string: t.string(),
  int: t.int(),
  number: t.number(),
  nonFinite: t.number({ nonFinite: true }),
  bigint: t.bigint(),
  decimal: t.decimal(),
  boolean: t.boolean(),
  date: t.date(),
  day: t.day(),
  duration: t.duration(),
  bytes: t.bytes(),
  listed: t.enum(['one', "it's", '1', 1]),
  colour: t.enum(Colour),
  level: t.enum(Level),
  json: t.json(),
  custom: point,
  optional: t.string().optional(),
  defaulted: t.string().optional().default('unset'),
  'order by': t.int().optional(),
}) {}

export class Containers extends model('Containers', {
  object: t.object({ when: t.date(), note: t.string().optional(), big: t.bigint() }),
  array: t.array(t.number({ nonFinite: true }).optional()),
  tuple: t.tuple([t.string(), t.bytes(), point]),
  set: t.set(t.string()),
  colours: t.set(t.enum(Colour)),
  map: t.map(t.json()),
  keyed: t.map(t.bigint(), t.array(t.date().optional())),
  shapes: t.map(shape.optional()),
  union: shape,
  maybe: t.array(shape).optional(),
}) {}

export class Links extends model(
  'Links',
  {
    required: t.ref(() => Links),
    optional: t.ref(() => Scalars).optional(),
    many: t.refs(() => Containers),
    requiredBy: t.inverse(() => Links, 'required'),
  },
  { timestamps: true },
) {}
