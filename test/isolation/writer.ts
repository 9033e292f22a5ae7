import { once } from 'node:events';
import { openSync, writeSync } from 'node:fs';
import { Stage } from '@stagekit/core';
import { http } from 'stagekit/http';
import { postgres } from 'stagekit/postgres';
import { sqlite } from 'stagekit/sqlite';
import { unreliable } from './faults.js';
import { models } from './models.js';
import { work } from './workload.js';

const { storage, eventFile, live, ...job } = JSON.parse(process.argv[2]);
const [kind, ...where] = storage;
const entry = { http, postgres, sqlite };
const backRepo = unreliable(entry[kind](...where), job.seed);
const stage = await Stage.open(models, { backRepo, live });
stage.on('error', () => {});
const events = openSync(eventFile, 'a');
let ends = 0;

process.send('ready');
await once(process, 'message');
await work(stage, { ...job, rounds: job.rounds ?? Infinity }, (event) => {
  // Written synchronously, so that SIGKILL loses nothing that the database has been told.
  writeSync(events, `${JSON.stringify(event)}\n`);
  if (event.type === 'end' && ++ends === 20) process.send('busy');
});
await stage.close();
process.disconnect();
