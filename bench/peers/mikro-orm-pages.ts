import { EntitySchema, MikroORM as SqliteOrm } from '@mikro-orm/better-sqlite';
import { MikroORM as PostgresOrm } from '@mikro-orm/postgresql';
import { type Engine, PAGE, type PageReader, schemaIn } from '../lib/tracker.js';

const id = { type: 'string', primary: true };
const text = { type: 'string' };
const refTo = (entity: string, fieldName: string): object => ({ kind: 'm:1', entity, fieldName });

const entities = Object.entries({
  Team: { id, name: text },
  User: { id, name: text },
  Issue: {
    id,
    title: text,
    status: text,
    rank: { type: 'double' },
    votes: { type: 'integer' },
    team: refTo('Team', 'team'),
    assignee: refTo('User', 'assignee'),
  },
}).map(([name, properties]) => new EntitySchema({ name, tableName: name, properties }));

/** MikroORM on the same tables, with a new entity manager for each page. */
export async function openPages(engine: Engine, place: string): Promise<PageReader> {
  const orm = await (engine === 'sqlite'
    ? SqliteOrm.init({ entities, dbName: place })
    : PostgresOrm.init({ entities, clientUrl: place, schema: schemaIn(place) }));
  // Stagekit's index has a collation of its own, so MikroORM gets the one that it would have made.
  if (engine === 'postgres')
    await orm.em.execute(`create index on ${schemaIn(place)}."Issue" (team, rank)`);
  return {
    async page(team) {
      const options = { orderBy: { rank: 'asc' }, limit: PAGE, populate: ['team', 'assignee'] };
      const issues = await orm.em.fork().find('Issue', { team, status: { $ne: 'done' } }, options);
      return issues.map(({ assignee }) => assignee.name);
    },
    close: () => orm.close(),
  };
}
