import { readdirSync, rmSync } from 'node:fs';
import { onTestFinished } from 'vitest';
import { writeFiles } from '../../../scripts/lib/consumer.js';
import { scratchFolder } from '../../../test/support/scratch-folder.js';
import { main } from '../src/cli/main.js';

/** Moves into a new folder that has only these files, and no package.json, until the test ends. */
export function inFolder(files = {}) {
  const [before, at] = [process.cwd(), scratchFolder()];
  rmSync(at('package.json'));
  writeFiles(at(), files);
  process.chdir(at());
  onTestFinished(() => process.chdir(before));
}

/** The names in the current folder, less those that SQLite keeps beside a database. */
export const listing = () => readdirSync('.').filter((name) => !/-(wal|shm)$/.test(name));

/** Runs a command line, split at its spaces, in this process. */
export async function cli(line, { isTTY = false } = {}) {
  const result = { out: '', err: '' };
  const code = await main(line.split(' ').filter(Boolean), {
    stdout: { write: (text) => (result.out += text) },
    stderr: { write: (text) => (result.err += text), isTTY },
  });
  return { ...result, code };
}

/** What a command prints under `--json`. */
export const json = async (line) => JSON.parse((await cli(`${line} --json`)).out);
