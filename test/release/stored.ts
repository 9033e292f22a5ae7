import { copyFileSync, readFileSync } from 'node:fs';
import { brotliDecompressSync } from 'node:zlib';
import { sqlite } from 'stagekit/sqlite';
import { expect } from 'vitest';
import { withSql } from '../../packages/sqlite-backrepo/test/scratch.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { scratchPostgres } from '../support/scratch-postgres.js';

/** What a release read from something that it stored. */
export function keptReadings(release, name) {
  return JSON.parse(
    String(brotliDecompressSync(readFileSync(release.path(`stored/${name}.json.br`)))),
  );
}

/** Fails at the first question that is answered otherwise, and shows only that one. */
export function expectReadings(found, kept) {
  for (const [question, answer] of Object.entries(kept)) {
    if (found[question] === answer) continue;
    expect(JSON.parse(found[question] ?? 'null'), question).toEqual(JSON.parse(answer));
    expect(found[question], `The order of keys in ${question}`).toBe(answer);
  }
  expect(Object.keys(found)).toEqual(Object.keys(kept));
}

/**
 * For each engine, `empty()` makes a place for one test, and `copy(release, name)` puts a released
 * database in one. A place has `connect(options)`, `sql(text)`, its `address` for another process,
 * and `contents()`, which any write changes.
 */
export function scratchEngines() {
  const place = scratchPostgres(['fsync=off']);
  const engines = {
    sqlite: {
      empty() {
        const file = scratchFolder()('released.db');
        const sql = async (text) =>
          withSql(file, (database) => {
            if (/^select/.test(text)) return database.prepare(text).raw().all();
            database.exec(text);
          });
        return {
          address: [file],
          connect: (options) => sqlite(file, options),
          sql,
          contents: async () => readFileSync(file, 'base64'),
        };
      },
      async copy(release, name) {
        const made = engines.sqlite.empty();
        copyFileSync(release.path(`stored/sqlite/${name}.sqlite`), made.address[0]);
        return made;
      },
    },
    postgres: {
      empty() {
        const { url, schema, connect, sql } = place();
        async function contents() {
          const tables = await sql(`select oid::regclass::text, xmin::text from pg_class
            where relnamespace = '${schema}'::regnamespace and relkind = 'r' order by 1`);
          const rows = tables.map(([name]) => `select t.xmin::text || t::text from ${name} t`);
          return JSON.stringify([tables, await sql(`${rows.join(' union all ')} order by 1`)]);
        }
        return { address: [url, schema], connect, sql, contents };
      },
      async copy(release, name) {
        const made = engines.postgres.empty();
        const dump = readFileSync(release.path(`stored/postgres/${name}.sql`), 'utf8');
        await made.sql(dump.replaceAll('released_schema', made.address[1]));
        return made;
      },
    },
  };
  return engines;
}
