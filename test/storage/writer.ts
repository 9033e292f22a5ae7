import { once } from 'node:events';
import { writeSync } from 'node:fs';
import { Stage } from '@stagekit/core';
import { sqlite } from '@stagekit/sqlite-backrepo';
import { Counter, ENTRIES_PER_STEP, Entry, STEPS_KEPT } from './models.js';

const [job, file, argument] = process.argv.slice(2);
const stage = await Stage.open(
  { Counter, Entry },
  { backRepo: sqlite(file), live: job === 'watch' },
);
const counter = stage.get(Counter, 'c');
// Written synchronously, so that a line is out before the next commit starts.
const say = (line) => writeSync(1, `${line}\n`);

const jobs = {
  async increment() {
    for (let n = 0; n < Number(argument); n++) {
      await stage.transaction(async (draft) => {
        draft.get(Counter, 'c').value++;
      });
    }
  },

  /** Commits steps that touch every table, until it is killed. */
  async churn() {
    for (;;) {
      const step = ++counter.value;
      for (const entry of stage.all(Entry))
        if (entry.step <= step - STEPS_KEPT) stage.remove(entry);
      for (let n = 0; n < ENTRIES_PER_STEP; n++) {
        counter.entries.push(new Entry({ step, counter, padding: 'x'.repeat(2000) }));
      }
      await stage.commit();
      say(step);
    }
  },

  async watch() {
    await new Promise((resolve) => stage.on('change', 'Counter.value', resolve));
    say(counter.value);
  },
};

say('ready');
await once(process.stdin.resume(), 'end');
await jobs[job]();
await stage.close();
