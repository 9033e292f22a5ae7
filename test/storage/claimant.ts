import { once } from 'node:events';
import { Stage } from '@stagekit/core';
import { postgres } from '@stagekit/postgres-backrepo';
import { sqlite } from '@stagekit/sqlite-backrepo';
import { ROUNDS, Ticket } from './models.js';

// Tries for the same keys as its rivals, and says what became of each try.

const [where, place] = process.argv.slice(2);
const [url, schema] = where.split(' ');
const backRepo = schema ? postgres(url, { schema }) : sqlite(where);
const stage = await Stage.open({ Ticket }, { backRepo });
const spelling = ['straße', 'STRASSE', 'Strasse'][place];

async function claim(edit) {
  edit();
  try {
    await stage.commit();
    console.log('stored');
  } catch (error) {
    console.log(error.message.replace(/.*, which (.*)\. Change.*/, '$1'));
    stage.discard();
  }
}

console.log('ready');
await once(process.stdin.resume(), 'end');
for (let number = 0; number < ROUNDS; number++) {
  await claim(() => stage.add(new Ticket({ team: 'added', number })));
  await claim(() => stage.add(new Ticket({ team: place, number, code: spelling + number })));
  // Each ticket is one field away from the same key.
  await claim(() =>
    Object.assign(stage.get(Ticket, `${place}/${number}`), { team: 'moved', number }),
  );
}
await stage.close();
