import { once } from 'node:events';
import { writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { branches, Stage } from '@stagekit/core';
import { postgres } from '@stagekit/postgres-backrepo';
import { sqlite } from '@stagekit/sqlite-backrepo';
import fc from 'fast-check';
import { Counter, ENTRIES_PER_STEP, Entry, LANES, STEPS_KEPT } from './models.js';

const [job, where, argument] = process.argv.slice(2);
// A file, or a URL and a schema with a space between them.
const [url, schema] = where.split(' ');
const backRepo = /^postgres(ql)?:/.test(where) ? postgres(url, { schema }) : sqlite(where);
const stage = await Stage.open(
  { Counter, Entry },
  { backRepo, live: job === 'watch' || job === 'converge' },
);
const counter = stage.get(Counter, 'c');
// Written synchronously, so that a line is out before the next commit starts.
const say = (line) => writeSync(1, `${line}\n`);

function takeStep(target, id) {
  const counter = target.get(Counter, id);
  const step = ++counter.value;
  for (const entry of [...counter.entries])
    if (entry.step <= step - STEPS_KEPT) target.remove(entry);
  for (let n = 0; n < ENTRIES_PER_STEP; n++) {
    counter.entries.push(new Entry({ step, counter, padding: 'x'.repeat(2000) }));
  }
  return step;
}

const inLanes = (work) => Promise.all(LANES.map(work));

const jobs = {
  /** Adds 1 to each lane's counter so many times, and says how many commits shared a write. */
  async incrementLanes() {
    const commit = backRepo.commit.bind(backRepo);
    let shared = 0;
    backRepo.commit = (request) => {
      if (request.terms.group.size > 1) shared++;
      return commit(request);
    };
    await inLanes(async (id) => {
      for (let n = 0; n < Number(argument); n++)
        await stage.transaction((draft) => void draft.get(Counter, id).value++);
    });
    say(shared);
  },

  /** As `churn`, with a transaction under way in each lane. */
  churnLanes: () =>
    inLanes(async (id) => {
      for (;;) say(`${id} ${await stage.transaction((draft) => takeStep(draft, id))}`);
    }),

  /** Takes each step on a new branch, and merges that, until it is killed. */
  async churnBranches() {
    const all = branches(stage);
    for (;;) {
      const branch = await all.open('step');
      if (branch.get(Counter, 'c').value === counter.value) takeStep(branch, 'c');
      await branch.commit();
      await branch.close();
      await all.merge('step');
      say(counter.value);
    }
  },

  /** Merges each of so many branches, unless another process does. */
  async mergeAll() {
    for (let n = 0; n < Number(argument); n++) {
      const merging = branches(stage).merge(`b${n}`);
      say(
        await merging.then(
          () => 'merged',
          ({ code }) => code,
        ),
      );
    }
  },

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
      const step = takeStep(stage, 'c');
      await stage.commit();
      say(step);
    }
  },

  /** Makes seeded edits beside other writers, and then says what it holds once they have finished. */
  async converge() {
    const [seed, writers] = argument.split('/').map(Number);
    const edits = fc.sample(fc.noBias(fc.tuple(fc.nat(4), fc.nat())), { seed, numRuns: 25 });
    for (const [kind, number] of edits) {
      const entries = stage.all(Entry);
      const entry = entries[number % entries.length];
      if (kind < 2 || !entry) counter.entries.push(new Entry({ step: seed, counter, padding: '' }));
      else if (kind === 2) entry.step = number;
      else if (kind === 3) entry.padding = `by ${seed}`;
      else stage.remove(entry);
      await stage.commit({ onConflict: number % 2 ? 'ours' : 'theirs' });
    }
    await stage.transaction((draft) => void draft.get(Counter, 'c').other++);
    while (counter.other < writers) await sleep(20);
    say(JSON.stringify(stage.records()));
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
