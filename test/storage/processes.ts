import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { open, scratchFile } from '../../packages/sqlite-backrepo/test/scratch.js';
import { bundled } from '../support/bundled.js';
import { Counter, Entry } from './models.js';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** A database with counters of these ids. */
export async function counterFile(ids = ['c']) {
  const file = scratchFile();
  const stage = await open({ Counter, Entry }, file);
  for (const id of ids) stage.add(new Counter({ id }));
  await stage.commit();
  await stage.close();
  return file;
}

/** A process that has opened the file, and starts its job on `go()`. */
export function startWriter(...args) {
  return startScript('writer.ts', ...args);
}

/** As `startWriter`, for any script of this folder that says when it is ready. */
export async function startScript(script, ...args) {
  const child = spawn(process.execPath, [bundled(here(script)), ...args], {
    cwd: here('../..'),
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  let output = '';
  child.stdout.on('data', (chunk) => {
    output += chunk;
  });
  const ended = once(child, 'close').then(([code, signal]) => ({
    status: code ?? signal,
    lines: output.trim().split('\n').slice(1),
  }));
  const spoke = () => Promise.race([once(child.stdout, 'data'), ended]);
  await spoke();
  return { go: () => child.stdin.end(), kill: () => child.kill('SIGKILL'), spoke, ended };
}
