import { model, t } from 'stagekit';

const everyType = () => ({
  string: t.string(),
  int: t.int(),
  number: t.number(),
  nonFinite: t.number({ nonFinite: true }),
  bigint: t.bigint(),
  decimal: t.decimal(),
  boolean: t.boolean(),
  date: t.date(),
  duration: t.duration(),
  bytes: t.bytes(),
  word: t.enum(['red', "it's"]),
  level: t.enum([-1, 2]),
  mixed: t.enum(['1', 1]),
  json: t.json(),
  object: t.object({ when: t.date(), big: t.bigint().optional() }),
  array: t.array(t.number({ nonFinite: true }).optional()),
  tuple: t.tuple([t.string(), t.bytes()]),
  set: t.set(t.string()),
  map: t.map(t.json()),
  keyed: t.map(t.bigint(), t.array(t.date())),
  union: t.union('kind', { dot: {}, box: { side: t.number() } }),
  custom: t.custom({ encode: (url) => url.href, decode: (href) => new URL(href) }),
});

/** The explicit migration that `isMigrated` needs. */
export const migration = {
  name: 'prices',
  convert: { 'Doc.price': (price) => price.replace('$', '') },
  fill: { 'Doc.shelf': (doc) => `Shelf of ${doc.id}` },
  run(data) {
    data.add('Sample', { id: 'migrated', string: 'Added by a migration' });
  },
  drop: ['Doc.legacy', 'Scrap'],
};

/** The models of era 1 to 4. From one era to the next, migration is automatic. */
export function modelsOf(era, { isMigrated = false } = {}) {
  /** A field that takes the name `now` in the era `since`. */
  const renamed = (since, was, now, type) =>
    era < since ? { [was]: type } : { [now]: type.renamedFrom(was) };
  const added = (since, fields) => (era < since ? {} : fields);

  class Author extends model(
    era < 2 ? 'Person' : 'Author',
    {
      ...renamed(2, 'name', 'fullName', t.string().unique()),
      address: t.object({
        ...renamed(2, 'street', 'road', t.string()),
        ...added(2, { country: t.string().default('FR') }),
      }),
      ...renamed(2, 'left', 'right', t.int()),
      ...renamed(2, 'right', 'left', t.int()),
      ...added(2, { rank: t.int().default(7).index() }),
      docs: t.inverse(() => Doc, 'owner'),
    },
    { timestamps: true, ...added(2, { renamedFrom: 'Person' }) },
  ) {}

  class Doc extends model(
    era < 4 ? 'Doc' : 'Paper',
    {
      ...renamed(3, 'text', 'body', t.string()),
      ...renamed(4, 'lines', 'rows', t.array(t.string())),
      counts: t.map(t.int()),
      tags: t.set(t.string()),
      tree: t.json(),
      comments: t.array(
        t.object({
          ...renamed(2, 'who', 'by', t.string()),
          ...renamed(4, 'says', 'remark', t.string()),
          ...added(3, { stars: t.int().default(3) }),
        }),
      ),
      owner: t.ref(() => Author).optional(),
      ...renamed(
        3,
        'readers',
        'audience',
        t.refs(() => Author),
      ),
      price: isMigrated ? t.decimal() : t.string(),
      ...(isMigrated ? { shelf: t.string() } : { legacy: t.int().optional() }),
      ...added(4, { isDraft: t.boolean().default(true) }),
    },
    added(4, { renamedFrom: 'Doc' }),
  ) {}

  const optional = Object.entries(everyType()).map(([name, type]) => [name, type.optional()]);
  class Sample extends model('Sample', Object.fromEntries(optional)) {}
  class Strict extends model('Strict', { ...everyType(), 'order by': t.ref(() => Strict) }) {}
  class Scrap extends model('Scrap', { note: t.string() }) {}
  class Label extends model('Label', { text: t.string() }) {}

  return { Author, Doc, Sample, Strict, ...added(3, { Label }), ...(isMigrated ? {} : { Scrap }) };
}

/** The models of the backups. */
export const { Author, Doc, Sample, Strict, Label, Scrap } = modelsOf(3);
