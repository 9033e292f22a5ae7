// Tries Stagekit as users get it: on each Node and npm, and with each tool in docs/tools.md.
// Arguments name the trials to run. Any version of Node, or `current`, is a name too.
import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './lib/run.js';
import { root } from './lib/workspace.js';
import { tryInstalls } from './trials/installs.js';
import { trySvelte, tryVite, tryVue } from './trials/pages.js';
import { runtime, scratch, tarballs } from './trials/project.js';
import { tryJest, tryTsx, tryVitest } from './trials/runners.js';

// 22.13 follows 22, so that the clone has to change its driver under the same ABI.
const NODES = ['20', '22', '22.13', '24'];

// Tools are tried on a Node whose better-sqlite3 needs no compiling.
const TRIALS = new Map([
  ['npm-12', async () => tryInstalls(runtime('24', '12'))],
  ['vitest', async () => tryVitest(runtime('24'))],
  ['jest', async () => tryJest(runtime('24'))],
  ['tsx', async () => tryTsx(runtime('24'))],
  ['vite', () => tryVite(runtime('24'))],
  ['vue', () => tryVue(runtime('24'))],
  ['svelte', () => trySvelte(runtime('24'))],
]);

const all = [...NODES, ...TRIALS.keys()];
const asked = process.argv.length > 2 ? process.argv.slice(2) : all;
for (const name of asked) {
  const isKnown = TRIALS.has(name) || /^(current|\d[\d.]*)$/.test(name);
  assert(isKnown, `There is no trial "${name}". Choose from ${all.join(', ')}.`);
}

console.log(`Working in ${scratch}, which is kept if a trial fails.`);
run(process.execPath, [join(root, 'scripts/pack.js'), tarballs], { stdio: 'pipe' });

const failed = [];
for (const name of asked) {
  try {
    await (TRIALS.get(name) ?? (() => tryInstalls(runtime(name))))();
    console.log(`ok  ${name}`);
  } catch (error) {
    failed.push(name);
    console.error(`FAILED  ${name}\n`, error);
  }
}
console.log(`${asked.length - failed.length} passed, ${failed.length} failed`);
if (failed.length > 0) process.exitCode = 1;
else rmSync(scratch, { recursive: true });
