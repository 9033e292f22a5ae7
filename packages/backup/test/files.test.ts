import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { backup, backupOnCommit, limits, marshal, restore } from '@stagekit/backup';
import { BackRepoError, FormatError, LimitError } from '@stagekit/core';
import Database from 'better-sqlite3';
import { afterEach, describe, expect, test } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch-folder.js';
import { Country, emptyStage, FRANCE, france, Hello } from './models.js';

const defaults = { ...limits };
afterEach(() => void Object.assign(limits, defaults));

const textOf = (path) => fs.readFileSync(path, 'utf8');
const namesIn = (file) => fs.readdirSync(file()).filter((name) => name !== 'package.json');

describe('backup', () => {
  test('makes missing folders, and writes the state at the call', async () => {
    const [file, stage] = [scratchFolder(), await france()];
    const written = backup(stage, file('a/b/data.ts'));
    stage.get(Country, 'fr').alternates.push(stage.get(Hello, 'h1'));
    await written;
    expect(textOf(file('a/b/data.ts'))).toBe(FRANCE);
  });

  test('lands overlapping calls in order', async () => {
    const [file, large] = [scratchFolder(), await emptyStage()];
    large.add(new Hello({ text: 'x'.repeat(5_000_000) }));
    const small = await france();
    await Promise.all([backup(large, file('data.ts')), backup(small, file('data.ts'))]);
    expect(textOf(file('data.ts'))).toBe(FRANCE);
  });

  test('keeps the mode and symbolic links, even one that dangles', async () => {
    const [file, stage] = [scratchFolder(), await france()];
    fs.symlinkSync('real.ts', file('link.ts'));
    await backup(await emptyStage(), file('link.ts'));
    fs.chmodSync(file('real.ts'), 0o660);
    await backup(stage, file('link.ts'));
    expect(fs.readlinkSync(file('link.ts'))).toBe('real.ts');
    expect(textOf(file('real.ts'))).toBe(FRANCE);
    expect(fs.statSync(file('real.ts')).mode & 0o777).toBe(0o660);
    expect(namesIn(file)).toEqual(['link.ts', 'real.ts']);
  });

  test('leaves the old file and nothing else when it fails', async () => {
    const file = scratchFolder();
    fs.writeFileSync(file('data.ts'), 'old');
    limits.fileBytes = 50;
    await expect(backup(await france(), file('data.ts'))).rejects.toThrow(LimitError);
    expect([textOf(file('data.ts')), namesIn(file)]).toEqual(['old', ['data.ts']]);
  });

  test('leaves the old file whole when it is killed, and the next one clears up', async () => {
    const file = scratchFolder();
    fs.writeFileSync(file('data.ts'), FRANCE);
    const script = `import { replaceFile } from '${new URL('../src/files/replace-file.ts', import.meta.url)}';
      await replaceFile(process.argv[1], (function* () {
        yield 'half of a file';
        process.kill(process.pid, 'SIGKILL');
      })());`;
    const flags = ['--import', 'tsx', '--input-type=module', '--eval', script, file('data.ts')];
    await once(spawn(process.execPath, flags, { stdio: 'inherit' }), 'exit');
    expect(textOf(file('data.ts'))).toBe(FRANCE);
    expect(namesIn(file)).toHaveLength(2);
    await backup(await france(), file('data.ts'));
    expect(namesIn(file)).toEqual(['data.ts']);
  });

  test.skipIf(process.getuid?.() === 0)('refuses a read-only file', async () => {
    const file = scratchFolder();
    fs.writeFileSync(file('data.ts'), 'old', { mode: 0o444 });
    await expect(backup(await france(), file('data.ts'))).rejects.toThrow(/permission is denied/);
  });

  test('refuses an unknown extension, a folder, and the file of the models', async () => {
    const [file, stage] = [scratchFolder(), await france()];
    fs.mkdirSync(file('folder.ts'));
    await expect(backup(stage, file('data.doc'))).rejects.toThrow(/one of \.ts, /);
    await expect(backup(stage, file('folder.ts'))).rejects.toThrow(BackRepoError);
    await expect(backup(stage, file('models.ts'))).rejects.toThrow(/where the models are/);
    expect(namesIn(file)).toEqual(['folder.ts']);
  });
});

describe('restore', () => {
  const text = FRANCE.replace('Bonjour', 'é€');
  const utf16 = (source) => Buffer.from(source, 'utf16le');
  const windows1252 = Buffer.from(text.replace('€', '\x80'), 'latin1');

  async function restored(bytes, options) {
    const [file, stage] = [scratchFolder(), await emptyStage()];
    fs.writeFileSync(file('data.ts'), bytes);
    await restore(stage, file('data.ts'), options);
    return marshal(stage);
  }

  test.for([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE with a mark', utf16(`\ufeff${text}`)],
    ['UTF-16BE with a mark', utf16(`\ufeff${text}`).swap16()],
    ['UTF-16LE', utf16(text)],
    ['UTF-16BE', utf16(text).swap16()],
  ])('reads %s', async ([, bytes]) => {
    expect(await restored(bytes)).toBe(text);
  });

  test('reads a code page only when it is named', async () => {
    await expect(restored(windows1252)).rejects.toThrow(/data\.ts:5: .* encoding: 'windows-1252'/);
    expect(await restored(windows1252, { encoding: 'windows-1252' })).toBe(text);
    await expect(restored(windows1252, { encoding: 'ansi' })).rejects.toThrow(/no encoding "ansi"/);
  });

  test('refuses a missing file, a folder, and a file past the limit', async () => {
    const [file, stage] = [scratchFolder(), await france()];
    fs.mkdirSync(file('folder.ts'));
    fs.writeFileSync(file('huge.ts'), '');
    fs.truncateSync(file('huge.ts'), limits.fileBytes + 1);
    await expect(restore(stage, file('none.ts'))).rejects.toThrow(/none\.ts: it does not exist/);
    await expect(restore(stage, file('folder.ts'))).rejects.toThrow(FormatError);
    await expect(restore(stage, file('huge.ts'))).rejects.toThrow(/limits\.fileBytes/);
    expect(marshal(stage)).toBe(FRANCE);
  });
});

describe('backupOnCommit', () => {
  test('holds the committed state once a commit resolves, until it is stopped', async () => {
    const [file, stage] = [scratchFolder(), await france()];
    const stop = backupOnCommit(stage, file('data.ts'));
    stage.add(new Hello({ text: 'Not yet' }));
    await stage.commit({ only: [stage.get(Country, 'fr')] });
    expect(textOf(file('data.ts'))).toBe(FRANCE);
    stop();
    await stage.commit();
    expect(textOf(file('data.ts'))).toBe(FRANCE);
  });

  test('ends on the last of many commits that were not awaited', async () => {
    const [file, stage] = [scratchFolder(), await emptyStage()];
    backupOnCommit(stage, file('data.ts'));
    const commits = Array.from({ length: 20 }, (_, at) => {
      stage.add(new Hello({ text: `${at}` }));
      return stage.commit();
    });
    await Promise.all(commits);
    expect(textOf(file('data.ts'))).toBe(marshal(stage));
  });

  test('does not overwrite a file that fails to parse, until it is mended', async () => {
    const [file, stage] = [scratchFolder(), await emptyStage()];
    const broken = FRANCE.replace('}),', '},');
    const errors = [];
    fs.writeFileSync(file('data.ts'), broken);
    stage.on('error', (event) => errors.push(event.error ?? event));
    await expect(restore(stage, file('data.ts'))).rejects.toThrow(FormatError);
    backupOnCommit(stage, file('data.ts'));
    stage.add(new Hello({ text: 'Hej' }));
    await stage.commit();
    expect(textOf(file('data.ts'))).toBe(broken);
    expect(errors.map(({ message }) => message)).toEqual([expect.stringMatching(/data\.ts:6:1: /)]);

    fs.writeFileSync(file('data.ts'), FRANCE);
    stage.add(new Hello({ text: 'Hallo' }));
    await stage.commit();
    expect(textOf(file('data.ts'))).toBe(marshal(stage));
  });
});

test('a backup never replaces a SQLite database, open or closed', async () => {
  const path = scratchFolder()('data.json');
  const database = new Database(path).exec('pragma journal_mode = wal; create table kept (n)');
  const stage = await emptyStage();
  await expect(backup(stage, path)).rejects.toThrow(/is a SQLite database/);
  database.close();
  await expect(backup(stage, path)).rejects.toThrow(/is a SQLite database/);
  expect(fs.readFileSync(path, 'latin1')).toMatch(/^SQLite format 3/);
});
