import { sql } from 'kysely';
import type { Definition, SqlDialect } from './dialect.js';
import {
  type Column,
  type CompoundIndex,
  fitName,
  ORDER_COLUMN,
  PREFIX,
  type Table,
} from './layout.js';
import { columnList, type Fragment } from './statements.js';

/** The `create table` statement, without indexes. */
export function createTable(table: Table, dialect: SqlDialect): Fragment {
  const columns = table.columns.map((column) => {
    const parts = [sql.id(column.name), sql.raw(column.type.name)];
    if (!column.nullable) parts.push(sql`not null`);
    if (column.references && dialect.inlineForeignKeys) parts.push(references(column));
    return sql.join(parts, sql` `);
  });
  const key = sql`primary key (${columnList(table.columns.slice(0, table.keyLength))})`;
  const options = sql.raw(dialect.tableOptions(table));
  return sql`create table ${sql.id(table.name)} (${sql.join([...columns, key])}) ${options}`;
}

/** The indexes of a table. */
export function indexesOf(table: Table, dialect: SqlDialect): Definition[] {
  const singles = table.columns
    .filter(({ index }) => index)
    .map((column) => {
      const name = sql.id(nameFor('index', table, [column], dialect));
      const isUnique = column.index === 'unique';
      const place = { name, table: sql.id(table.name), column: sql.id(column.name), isUnique };
      if (column.type.index) return column.type.index(place);
      const kind = isUnique ? sql`unique index` : sql`index`;
      return {
        create: sql`create ${kind} ${name} on ${place.table} (${place.column})`,
        drop: sql`drop index if exists ${name}`,
      };
    });
  return singles.concat((table.compounds ?? []).map((one) => compoundIndex(table, one, dialect)));
}

/** The name of an index of several columns. */
export function compoundName(table: Table, index: CompoundIndex, dialect: SqlDialect): string {
  const columns = index.parts.map(({ column }) => column);
  return nameFor(index.isUnique ? 'unique' : 'ordered', table, columns, dialect);
}

/** The statements that make and drop an index of several columns. */
export function compoundIndex(table: Table, index: CompoundIndex, dialect: SqlDialect): Definition {
  const columns = index.parts.map(({ column }) => column);
  const order = sql.id(ORDER_COLUMN);
  const terms = dialect.indexTerms?.(index, order) ?? [
    ...columns.map(({ name }) => sql.id(name)),
    ...(index.isUnique ? [] : [order, sql.id('id')]),
  ];
  const name = sql.id(compoundName(table, index, dialect));
  // A version that knows nothing of `indexes` may have stored models without one, and left it in place.
  const kind = index.isUnique ? sql`unique index` : sql`index if not exists`;
  return {
    create: sql`create ${kind} ${name} on ${sql.id(table.name)} (${sql.join(terms)})`,
    drop: sql`drop index if exists ${name}`,
  };
}

/** The foreign keys of a table that `createTable` leaves out. */
export function separateForeignKeysOf(table: Table, dialect: SqlDialect): Definition[] {
  if (dialect.inlineForeignKeys) return [];
  return table.columns
    .filter((column) => column.references)
    .map((column) => {
      const alter = sql`alter table ${sql.id(table.name)}`;
      const name = sql.id(nameFor('ref', table, [column], dialect));
      const key = sql`foreign key (${sql.id(column.name)}) ${references(column)}`;
      return {
        create: sql`${alter} add constraint ${name} ${key}`,
        drop: sql`${alter} drop constraint if exists ${name}`,
      };
    });
}

/** There is no `on delete` action, because a commit already holds all that a removal leads to. */
function references({ references: target = '' }: Column): Fragment {
  return sql`references ${sql.id(target)} (id) deferrable initially deferred`;
}

function nameFor(kind: string, table: Table, columns: Column[], dialect: SqlDialect): string {
  const path = [table, ...columns].map(({ name }) => name).join('.');
  return fitName(`${PREFIX}_${kind}:${path}`, dialect);
}
