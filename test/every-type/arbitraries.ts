import fc from 'fast-check';
import { Colour, Containers, Level, Links, Point, Scalars } from './models.js';

const AWKWARD_TEXT = [
  ...['', ' ', ' a ', 'null', 'NaN', 'true', '007', '1e5', '2024-01-02', '[]', '_x000D_'],
  ...['__proto__', 'constructor', 'toString', '=1+1', '+1', '-1', '@a', "'", '"', '`', '\\'],
  ...['\r\n', '\r', '\n', '\t', '\u0001', '\u2028', '\ufeff', '\uffff', '😀', '*/', ',;'],
];

const text = fc.oneof(
  fc.constantFrom(...AWKWARD_TEXT),
  fc.string({ unit: fc.constantFrom(...AWKWARD_TEXT), maxLength: 4 }),
  fc.string(),
  fc.string({ unit: 'binary' }).map((any) => any.replaceAll('\0', '')),
);
const number = fc.oneof(
  fc.constantFrom(0.1 + 0.2, 1e-320, 1e21, 2 ** 63, Number.MAX_VALUE, 5, 0),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((any) => any + 0),
);
const nonFinite = fc.oneof(number, fc.constantFrom(Number.NaN, Infinity, -Infinity));
const bigint = fc.oneof(
  fc.constantFrom(2n ** 63n - 1n, -(2n ** 63n), 0n),
  fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
);
const date = fc.date({
  min: new Date('0001-01-01T00:00:00.000Z'),
  max: new Date('9999-12-31T23:59:59.999Z'),
  noInvalidDate: true,
});
const decimal = fc
  .tuple(fc.bigInt(), fc.constantFrom('', '.0', '.50', '.000000000000000000000001'))
  .map(([whole, fraction]) => `${whole}${fraction}`);
const bytes = fc.uint8Array();
const colour = fc.constantFrom(Colour.Red, Colour.Green);
const point = fc.tuple(number, number).map(([x, y]) => new Point(x, y));

const few = (item) => fc.array(item, { maxLength: 4 });
const pairs = (key, item) => few(fc.tuple(key, item));
const mapOf = (key, item) => pairs(key, item).map((entries) => new Map(entries));
const setOf = (item) => few(item).map((items) => new Set(items));
const maybe = (item) => fc.option(item, { freq: 3 });
const record = (fields) => fc.record(fields, { noNullPrototype: true });

const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(fc.constant(null), fc.boolean(), number, text),
    few(tie('json')),
    pairs(text, tie('json')).map(Object.fromEntries),
  ),
}));

const shape = fc.oneof(
  record({ kind: fc.constant('dot') }),
  record({ kind: fc.constant('box'), width: number, filled: maybe(colour) }),
);

const scalars = record({
  string: text,
  int: fc.maxSafeInteger(),
  number,
  nonFinite,
  bigint,
  decimal,
  boolean: fc.boolean(),
  date,
  day: date.map((moment) => moment.toISOString().slice(0, 10)),
  duration: number,
  bytes,
  listed: fc.constantFrom('one', "it's", '1', 1),
  colour,
  level: fc.constantFrom(Level.Below, Level.Ground, Level.Above),
  json,
  custom: point,
  optional: maybe(text),
  defaulted: maybe(text),
  'order by': maybe(fc.integer()),
});

const containers = record({
  object: record({ when: date, note: maybe(text), big: bigint }),
  array: few(maybe(nonFinite)),
  tuple: fc.tuple(text, bytes, point),
  set: setOf(text),
  colours: setOf(colour),
  map: mapOf(text, json),
  keyed: mapOf(bigint, few(maybe(date))),
  shapes: mapOf(text, maybe(shape)),
  union: shape,
  maybe: maybe(few(shape)),
});

// Refs are drawn as numbers, and become the instance at that place among those of their model.
const links = record({
  required: fc.nat(),
  optional: maybe(fc.nat()),
  many: few(fc.nat()),
  createdAt: date,
  updatedAt: date,
});

const MODELS = { Scalars, Containers, Links };
const id = text.filter((any) => any !== '');

/** Plans of stages: `{ name, id, init }` for each instance, with the models interleaved. */
export const plans = fc.uniqueArray(
  fc.oneof(
    ...Object.entries({ Scalars: scalars, Containers: containers, Links: links }).map(
      ([name, init]) => record({ name: fc.constant(name), id, init }),
    ),
  ),
  { maxLength: 10, selector: (entry) => `${entry.name} ${entry.id}` },
);

/** New unstaged instances for a plan, to give to `stage.replace`. */
export function instancesOf(plan) {
  const pick = (name, at) => {
    const candidates = plan.filter((entry) => entry.name === name);
    if (at === null || candidates.length === 0) return null;
    return MODELS[name].ref(candidates[at % candidates.length].id);
  };
  return plan.map(({ name, id, init }) => {
    if (name !== 'Links') return new MODELS[name]({ ...init, id });
    return new Links({
      ...init,
      id,
      required: pick('Links', init.required),
      optional: pick('Scalars', init.optional),
      many: init.many.flatMap((at) => pick('Containers', at) ?? []),
    });
  });
}
