// Compiled by types.test.ts, and never run.
import {
  type Instance,
  type ModelClass,
  model,
  observe,
  Stage,
  snapshot,
  t,
  undoStack,
} from '@stagekit/core';

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Expected>(): <Actual>(
  value: Actual,
  ...mismatch: Same<Actual, Expected> extends true ? [] : [never]
) => void;

enum Size {
  Small,
  Large,
}

export class Hello extends model('Hello', {
  text: t.string({ minLength: 1 }),
  countries: t.inverse(() => Country, 'hello'),
}) {}

export class Country extends model(
  'Country',
  {
    name: t.string().unique(),
    capital: t.object({ name: t.string(), population: t.int().optional() }).optional(),
    hello: t.ref(() => Hello).optional(),
    parent: t.ref(() => Country).optional(),
    alternates: t.refs(() => Hello),
    cities: t.array(t.object({ title: t.string() })).default([]),
    size: t.enum(Size).default(Size.Small),
    kind: t.enum(['state', 'territory']).default('state'),
    at: t.tuple([t.number(), t.string()]).optional(),
    flag: t.union('shape', { square: {}, wide: t.object({ ratio: t.number() }) }).optional(),
    rates: t.map(t.decimal()).optional(),
    extra: t.json().optional(),
  },
  { label: 'name', timestamps: true, check: (country) => country.name !== country.capital?.name },
) {
  greet(): string {
    return `${this.hello?.text}, ${this.name}!`;
  }
}

export class Empty extends model('Empty', { note: t.string().optional() }) {}

const stage = await Stage.open({ Hello, Country, Empty, unrelated: 1 });
const france = stage.add(
  new Country({ name: 'France', capital: { name: 'Paris' }, hello: Hello.ref('h') }),
);
stage.add(new Empty());

is<Country>()(france);
is<Hello | null>()(france.hello);
is<Hello[]>()(france.alternates);
is<readonly Country[] | undefined>()(france.hello?.countries);
is<'state' | 'territory'>()(france.kind);
is<[number, string] | null>()(france.at);
is<Date>()(france.updatedAt);
is<Country>()(Country.from({}));
is<string | null>()(snapshot(france).hello);
is<readonly string[]>()(snapshot(france).alternates);
is<Country | undefined>()(stage.find(Country, { hello: null, name: { startsWith: 'F' } }));
is<string[]>()(
  stage
    .query(Country, { where: (c) => c.greet(), orderBy: [{ name: 'desc' }, 'id'] })
    .pluck('name'),
);
is<Country[]>()(stage.referrers(france, Country, 'parent'));
is<number>()(await stage.transaction(async (draft) => draft.count(Hello)));
if (france.flag?.shape === 'wide') is<number>()(france.flag.ratio);
france.size = Size.Large;

stage.on('change', 'Country.name', (event) => {
  is<Country>()(event.instance);
  is<string>()(event.newValue);
});
stage.on('change', 'Country.capital.name', (event) => is<string | undefined>()(event.oldValue));
stage.on('push', 'Country.alternates', (event) => is<Hello[]>()(event.added));
stage.on('add', 'Hello', (event) => is<Hello>()(event.instance));
stage.on('commit', (commit) => is<number>()(commit.revision));
for (const selector of [
  '*',
  '*.name',
  'Country.*',
  'Country.capital.*',
  'Country.cities.*.title',
  'Country.cities.0',
  'Country.rates.eur',
  'Country.extra.a.b',
  'Country.flag.ratio',
] as const) {
  stage.on('change', selector, () => {});
}
stage.on('update', /name/, (event) => is<Hello | Country | Empty>()(event.instance));
observe(france).on('change', 'cities.*.title', (event) => is<string | undefined>()(event.newValue));

const loose: Stage = stage;
const anyModel: ModelClass = Country;
loose.on('change', 'Any.path', (event) => is<Instance>()(event.instance));
loose.query(anyModel, { where: { any: { gte: 1 } }, orderBy: 'any' });
undoStack(stage);

// @ts-expect-error a required field is missing
new Country({});
// @ts-expect-error an unknown field
new Hello({ text: 'a', colour: 'b' });
// @ts-expect-error an instance of the wrong model
france.hello = france;
// @ts-expect-error an id is read-only
france.id = 'x';
// @ts-expect-error an inverse cannot be given
new Hello({ text: 'a', countries: [] });
// @ts-expect-error a mistyped model
stage.on('change', 'Contry.name', () => {});
// @ts-expect-error a mistyped field
stage.on('change', 'Country.capital.nmae', () => {});
// @ts-expect-error a path through a ref
stage.on('change', 'Country.hello.text', () => {});
// @ts-expect-error a field that no model has
stage.on('change', '*.nothing', () => {});
// @ts-expect-error a mistyped field of an instance
observe(france).on('change', 'nmae', () => {});
// @ts-expect-error a condition of the wrong type
stage.query(Country, { where: { name: 1 } });
// @ts-expect-error an order by no field
stage.query(Country, { orderBy: 'greet' });

export class Employee extends model(
  'Employee',
  {
    pay: t.int(),
    boss: t.ref(() => Employee).optional(),
    reports: t.inverse(() => Employee, 'boss'),
    desk: t.ref(() => Desk).optional(),
  },
  {
    timestamps: true,
    check: (one) =>
      (one.pay <= (one.boss?.pay ?? Infinity) &&
        one.reports.every((report) => report.pay <= one.pay) &&
        one.createdAt <= one.updatedAt &&
        one.desk?.floor !== 13) ||
      'earns out of rank',
  },
) {}

export class Desk extends model(
  'Desk',
  { floor: t.int(), users: t.inverse(() => Employee, 'desk'), next: t.ref(() => Desk).optional() },
  {
    check(desk) {
      is<Desk | null>()(desk.next);
      is<readonly Employee[]>()(desk.users);
      // @ts-expect-error
      desk.next?.flor;
      return desk.next !== desk && desk.users.every((user) => user.pay > 0);
    },
  },
) {}

is<Employee | null>()(new Employee({ pay: 1 }).boss);
is<Date>()(new Employee({ pay: 1 }).createdAt);
is<readonly Employee[]>()(new Desk({ floor: 1 }).users);

t.int().optional().merge('sum').index();
t.date().merge((_base, ours, theirs) => (ours.getTime() > theirs.getTime() ? ours : undefined));
// @ts-expect-error Only numbers can be summed.
t.boolean().merge('sum');
// @ts-expect-error The function must give the field's type.
t.int().merge(() => 'many');
