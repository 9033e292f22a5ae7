import Database from 'better-sqlite3';
import { sqlite } from 'stagekit/sqlite';
import { scratchFolder } from '../support/scratch-folder.js';

// Storage that can be copied, and put back under those who have it open, as an operator would.

export function restorableSqlite() {
  const file = scratchFolder()('app.db');
  let copies = 0;
  const copy = async (from, to) => {
    const source = new Database(from);
    // A writer in this process may hold the lock, and the backup then reports no pages.
    while ((await source.backup(to, { progress: () => 1e9 })).totalPages === 0);
    source.close();
  };
  return {
    file,
    connect: () => sqlite(file, { pollInterval: 5 }),
    async logBytes() {
      const database = new Database(file);
      const query = 'select max(length(cast(deltas as blob))) from _stagekit_commits';
      const bytes = database.prepare(query).pluck().get();
      database.close();
      return bytes;
    },
    async save() {
      const saved = `${file}.${copies++}`;
      await copy(file, saved);
      return () => copy(saved, file);
    },
  };
}

export function restorablePostgres({ connect, sql, schema }) {
  let copies = 0;
  return {
    connect: () => connect({ listen: false, pollInterval: 10 }),
    logBytes: async () =>
      (await sql('select max(octet_length(deltas)) from _stagekit_commits'))[0][0],
    async save() {
      const prefix = `saved${copies++}_`;
      const listed = `select tablename from pg_tables where schemaname = '${schema}'
        and tablename not like 'saved%' order by tablename <> '_stagekit_meta'`;
      const tables = (await sql(listed)).flat();
      const inLock = (statement) =>
        sql(`lock table "${tables.join('", "')}"; ${tables.map(statement).join('; ')}`);
      await inLock((name) => `create table "${prefix}${name}" as table "${name}"`);
      return () =>
        inLock((name) => `delete from "${name}"; insert into "${name}" table "${prefix}${name}"`);
    },
  };
}
