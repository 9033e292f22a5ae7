// Run by the release: `write-stored.ts <folder> <PostgreSQL URL>`. It writes the databases and
// backups, and what the release reads from them.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, constants } from 'node:zlib';
import pg from 'pg';
import { Stage } from 'stagekit';
import { backup, restore } from 'stagekit/backup';
import { postgres } from 'stagekit/postgres';
import { sqlite } from 'stagekit/sqlite';
import * as models from './models.js';
import { readingsOf } from './readings.js';
import { databases, reopen, sequels, write } from './story.js';

const [folder, url] = process.argv.slice(2);
const SCHEMA = 'released_schema';
const client = new pg.Client(url);
await client.connect();

function pathOf(...parts) {
  mkdirSync(join(folder, ...parts.slice(0, -1)), { recursive: true });
  return join(folder, ...parts);
}

function keepReadings(path, readings) {
  const params = { [constants.BROTLI_PARAM_QUALITY]: 9, [constants.BROTLI_PARAM_LGWIN]: 24 };
  writeFileSync(path, brotliCompressSync(JSON.stringify(readings), { params }));
}

/** Each writes a database and keeps it, and gives a function that connects to a new copy. */
const ENGINES = {
  async sqlite(name) {
    const file = `${name}.sqlite`;
    await write(() => sqlite(file), databases[name]);
    copyFileSync(file, pathOf('sqlite', file));
    return () => {
      const copy = `${crypto.randomUUID()}.sqlite`;
      copyFileSync(file, copy);
      return () => sqlite(copy);
    };
  },
  async postgres(name) {
    const connect = () => postgres(url, { schema: SCHEMA });
    const drop = `drop schema if exists ${SCHEMA} cascade;`;
    await client.query(drop);
    await write(connect, databases[name]);
    const flags = [`--schema=${SCHEMA}`, '--inserts', '--no-owner', '--no-privileges'];
    // Only psql knows the commands that start with a backslash.
    const dump = String(execFileSync('pg_dump', [...flags, url], { maxBuffer: 2 ** 28 }))
      .replace(/^\\(un)?restrict .*\n/gm, '')
      .replace(/^--.*\n+/gm, '');
    writeFileSync(pathOf('postgres', `${name}.sql`), dump);
    return async () => {
      await client.query(drop + dump);
      return connect;
    };
  },
};

for (const [engine, keep] of Object.entries(ENGINES)) {
  for (const [name, database] of Object.entries(databases)) {
    const copy = await keep(name);
    const stage = await reopen((await copy())(), database);
    const readings = { opened: await readingsOf(stage) };
    await stage.close();
    for (const [title, sequel] of Object.entries(sequels)) {
      const later = await sequel(await copy(), database);
      readings[title] = await readingsOf(later, stage.revision);
      await later.close();
    }
    keepReadings(pathOf(engine, `${name}.json.br`), readings);
  }
}
await client.query(`drop schema ${SCHEMA} cascade`);
await client.end();

const source = await reopen(sqlite('whole.sqlite'), databases.whole);
const restored = {};
for (const name of ['data.ts', 'data.js', 'data.json', 'data.xlsx', 'csv']) {
  await backup(source, pathOf('backups', name), { models: '../../program/models.js' });
  const stage = await Stage.open(models);
  await restore(stage, pathOf('backups', name));
  restored[name] = JSON.stringify(stage.records());
}
keepReadings(pathOf('backups.json.br'), restored);
await source.close();
