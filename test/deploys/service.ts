import { once } from 'node:events';
import { writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Stage } from '@stagekit/core';
import { postgres } from '@stagekit/postgres-backrepo';
import { sqlite } from '@stagekit/sqlite-backrepo';
import { builds } from './builds.js';

// Serves requests, several at once, from its first input until that ends. It says the id of each
// that it has stored, and dies of any that fails.

const [build, name, where, schema] = process.argv.slice(2);
const { Counter, Ticket, Receipt } = builds[build];
const backRepo = schema ? postgres(where, { schema }) : sqlite(where);
writeSync(3, 'loaded');
await once(process.stdin, 'data');
const stage = await Stage.open(builds[build], { backRepo, live: true });
let isStopping = false;
once(process.stdin.resume(), 'end').then(() => {
  isStopping = true;
});

async function serve(lane) {
  for (let n = 0; !isStopping; n++) {
    const id = `${name}.${lane}.${n}`;
    await stage.transaction((draft) => {
      const latest = draft.all(Ticket).at(-1 - lane);
      if (latest) {
        latest.edits++;
        latest.place.row++;
      } else draft.add(new Counter({ value: 1 }));
      if (!Receipt) draft.add(new Ticket({ id, code: id, state: 'open', place: { row: 0 } }));
      else {
        const values = { id, code: id, state: 'held', place: { row: 0, seat: id }, note: id };
        draft.add(new Receipt({ id, ticket: new Ticket(values) }));
      }
    });
    writeSync(1, `${id}\n`);
    await sleep(100);
  }
}

await Promise.all([0, 1, 2].map(serve));
await stage.close();
