import { model, Stage, t } from '@stagekit/core';
import { sqlite } from '@stagekit/sqlite-backrepo';

class A extends model(
  'A',
  {
    name: t.string(),
    ok: t.boolean().optional(),
    j: t.json(),
    e: t.enum(['x', 'y']),
    d: t.date(),
    bs: t.inverse(() => B, 'a'),
  },
  { timestamps: true },
) {}
class B extends model('B', {
  a: t.ref(() => A),
  o: t.ref(() => B).optional(),
  many: t.refs(() => A),
}) {}
const models = { A, B, other: 1 };
const r = sqlite<typeof models>('x');
await Stage.open(models, { backRepo: r });
const a = await r.db.selectFrom('A').selectAll().executeTakeFirstOrThrow();
export const x: {
  name: string;
  ok: 0 | 1 | null;
  j: string | null;
  e: 'x' | 'y';
  d: string;
  createdAt: string;
} = a;
const b = await r.db
  .selectFrom('B')
  .innerJoin('B_many', 'source', 'B.id')
  .select(['a', 'o', 'position'])
  .executeTakeFirstOrThrow();
export const y: { a: string; o: string | null; position: number } = b;
// @ts-expect-error not in the tables
r.db.selectFrom('C');
// @ts-expect-error not in the tables
r.db.selectFrom('B').select('many');
// @ts-expect-error it may be null
export const z: string = b.o;
await sqlite('y').db.selectFrom('Any').select('thing').execute();
