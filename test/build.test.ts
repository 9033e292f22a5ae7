import { execFile, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { exclusively } from '../scripts/lib/lock.js';
import { replaceFolder } from '../scripts/lib/output.js';
import { scratchFolder } from './support/scratch-folder.js';

test('processes take turns under a lock', async () => {
  const cwd = scratchFolder()();
  const program = `
    import { appendFileSync } from 'node:fs';
    import { exclusively } from '${new URL('../scripts/lib/lock.js', import.meta.url)}';
    exclusively('lock', () => {
      appendFileSync('log', '(');
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
      appendFileSync('log', ')');
    });`;
  const start = () =>
    promisify(execFile)(process.execPath, ['--input-type=module', '-e', program], { cwd });
  await Promise.all([start(), start(), start()]);
  expect(readFileSync(join(cwd, 'log'), 'utf8')).toBe('()()()');
  expect(readdirSync(cwd).sort()).toEqual(['log', 'package.json']);
});

test("a dead process's lock is taken over, and a failure gives it up", () => {
  const lock = join(scratchFolder()(), 'lock');
  writeFileSync(lock, String(spawnSync(process.execPath, ['-e', '']).pid));
  expect(() => exclusively(lock, () => JSON.parse('{'))).toThrow(SyntaxError);
  expect(existsSync(lock)).toBe(false);
});

test('a rebuild touches only the files that differ', () => {
  const folder = scratchFolder()();
  const write = (files) =>
    replaceFolder(
      folder,
      new Map(Object.entries(files).map(([n, text]) => [join(folder, n), text])),
    );
  write({ same: 'a', changed: 'b', gone: 'c' });
  const { ino, mtimeMs } = statSync(join(folder, 'same'));
  write({ same: 'a', changed: 'd' });
  expect(readdirSync(folder).sort()).toEqual(['changed', 'same']);
  expect(readFileSync(join(folder, 'changed'), 'utf8')).toBe('d');
  expect(statSync(join(folder, 'same'))).toMatchObject({ ino, mtimeMs });
});
