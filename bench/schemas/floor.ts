import type Database from 'better-sqlite3';
import type { FieldDescription } from 'stagekit';
import { newEmitter } from '../subjects/plain.js';
import { openDatabase } from '../subjects/raw.js';
import { compileLoops } from './loops.js';
import { literalOf, overTables, perTable } from './per-table.js';
import type { Edit, Graph, GraphSaver, Holder, Input, Schema, Table } from './schema.js';

const TYPES: Record<string, string> = {
  int: 'integer',
  boolean: 'integer',
  number: 'real',
  duration: 'real',
};

const columnsOf = ({ fields }: Table) => fields.filter(({ kind }) => kind !== 'refs');
const listsOf = ({ fields }: Table) => fields.filter(({ kind }) => kind === 'refs');

/** Object literals in a `Map` for each model, with a mitt emit per write. */
function plain(tables: readonly Table[]): () => Graph {
  const find = (name: string, id: string): string => `context.maps.${name}.get(${id})`;
  const loopsOn = compileLoops(tables, {
    add: (table) => `const item = ${literalOf(table, find)};
      context.maps.${table.name}.set(row.id, item);
      context.emitter.emit('add', item);`,
    find,
    set: ({ counter }) => `const oldValue = item.${counter};
      item.${counter} = value;
      context.emitter.emit('change', { instance: item, key: '${counter}', oldValue, newValue: value })`,
  });
  return () => {
    const maps = Object.fromEntries(tables.map(({ name }) => [name, new Map()]));
    const emitter = newEmitter();
    return {
      ...loopsOn({ maps, emitter }),
      listen: (listener) => emitter.on('change', (event) => listener(event.newValue)),
      size: () => Object.values(maps).reduce((sum, { size }) => sum + size, 0),
    };
  };
}

/** The tables that one would write by hand: refs are indexed foreign keys, and a list has a table. */
function definitionOf(table: Table): string[] {
  const { name: owner } = table;
  const index = (on: string, column: string): string =>
    `create index if not exists ${on}_${column}_index on ${on} (${column})`;
  const column = ({ name, kind, optional, unique, target }: FieldDescription): string =>
    [
      name,
      TYPES[kind] ?? 'text',
      !optional && 'not null',
      unique && 'unique',
      target && `references ${target}`,
    ]
      .filter(Boolean)
      .join(' ');
  return [
    `create table if not exists ${owner} (id text primary key, ${columnsOf(table).map(column)})`,
    ...columnsOf(table).flatMap(({ name, target }) => (target ? index(owner, name) : [])),
    ...listsOf(table).flatMap(({ name, target }) => [
      `create table if not exists ${owner}_${name} (owner text references ${owner}, position integer,
        target text not null references ${target}, primary key (owner, position)) without rowid`,
      index(`${owner}_${name}`, 'target'),
    ]),
  ];
}

function insertionOf(table: Table): string {
  const values = columnsOf(table).map(({ name, kind }) => {
    if (kind === 'date') return `row.${name}?.toISOString() ?? null`;
    return kind === 'boolean' ? `row.${name} ? 1 : 0` : `row.${name}`;
  });
  const links = listsOf(table).map(
    ({ name }) => `{
      const link = db.prepare('insert into ${table.name}_${name} values (?, ?, ?)');
      for (const row of rows) row.${name}.forEach((id, at) => link.run(row.id, at, id));
    }`,
  );
  return `const insert = db.prepare('insert into ${table.name} values (?${', ?'.repeat(values.length)})');
    for (const row of rows) insert.run(row.id, ${values});
    ${links.join('\n')}`;
}

/** Prepared statements in one transaction. */
function raw(tables: readonly Table[]): (file: string) => GraphSaver {
  const insert = perTable<[Database.Database, Input[]]>(tables, 'db, rows', insertionOf);
  return (file) => {
    const db = openDatabase(file);
    db.transaction(() => db.exec(tables.flatMap(definitionOf).join(';')))();
    const updates = tables.map(({ name, counter }) =>
      counter ? db.prepare(`update ${name} set ${counter} = ? where id = ?`) : undefined,
    );
    const all = (name: string): unknown[] => db.prepare(`select * from ${name}`).all();
    return {
      create: db.transaction((input: Input[][]) =>
        overTables(input, (at, rows) => insert(at, db, rows)),
      ),
      update: db.transaction((edits: readonly Edit[]) => {
        for (const [at, id, value] of edits) updates[at]?.run(value, id);
      }),
      load() {
        for (const table of tables)
          for (const { name } of listsOf(table)) all(`${table.name}_${name}`);
        return tables.map(({ name }) => all(name)).reduce((sum, rows) => sum + rows.length, 0);
      },
      close: () => db.close(),
    };
  };
}

/** The floors of the one-model rows, for any schema. */
export function holderOf({ tables }: Schema): Holder {
  return { openGraph: plain(tables), openSaver: raw(tables) };
}
