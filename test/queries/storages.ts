import { memory, Stage } from 'stagekit';
import { http } from 'stagekit/http';
import { createServer } from 'stagekit/server';
import { sqlite } from 'stagekit/sqlite';
import { onTestFinished } from 'vitest';
import { scratchFolder } from '../support/scratch-folder.js';
import { scratchPostgres } from '../support/scratch-postgres.js';
import { models } from './random.js';

const database = scratchPostgres();
const always = (backRepo) => () => backRepo;
const bound = (make, place) => () => make(place);

async function served() {
  const stage = await Stage.open(models);
  const server = createServer(stage);
  onTestFinished(async () => {
    server.close();
    await stage.close();
  });
  const fetch = (url, init) => server.fetch(new Request(url, init));
  return () => http('http://localhost/api', { fetch });
}

/** Each has a name, makes a new storage and gives the way to a back repo on it, and has a number of seeds. */
export const STORAGES = [
  ['memory', () => always(memory()), 16],
  ['SQLite', () => bound(sqlite, scratchFolder()('data.db')), 4],
  ['PostgreSQL', () => bound(database().connect, {}), 2],
  ['http', served, 3],
];
