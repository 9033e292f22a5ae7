import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { BackRepoError, model, t } from '@stagekit/core';
import { sqlite } from '@stagekit/sqlite-backrepo';
import { sql } from 'kysely';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { open, scratchFile, withSql } from './scratch.js';

const Note = model('Note', { text: t.string().default('') });
const DRIVER = createRequire(import.meta.url).resolve('better-sqlite3');

/** Asks another process, which shares no descriptor or mapping with this one. */
function ask(file, query) {
  const program = `const [driver, file, query] = process.argv.slice(1);
    const db = new (require(driver))(file, { fileMustExist: true });
    console.log(JSON.stringify(db.prepare(query).pluck().all()))`;
  return JSON.parse(execFileSync(process.execPath, ['-e', program, DRIVER, file, query]));
}
const stored = (file) => ask(file, 'select id from Note order by id').join('');

function add(stage, id) {
  stage.add(new Note({ id }));
  return stage.commit();
}

function removeSidecars(file) {
  for (const ending of ['-wal', '-shm']) fs.rmSync(file + ending);
}

/** An open stage that holds a, and a copy that has gone on to hold b and c. */
async function withCopy(options, file = scratchFile()) {
  const backRepo = sqlite(file, options);
  const stage = await open({ Note }, backRepo);
  await add(stage, 'a');
  const copy = scratchFile();
  await sql`vacuum into ${copy}`.execute(backRepo.db);
  const ahead = await open({ Note }, copy);
  await add(ahead, 'b');
  await add(ahead, 'c');
  await ahead.close();
  return { file, backRepo, stage, copy };
}

describe.skipIf(process.platform === 'win32')('under an open stage', () => {
  test.for([
    ['the file', (file) => file],
    ['its folder', dirname],
  ])('commits are refused while %s is away, and go on once it is back', async ([, pick]) => {
    const { file, stage, backRepo } = await withCopy();
    fs.renameSync(pick(file), `${pick(file)}.away`);
    const refusal = await add(stage, 'x').catch((error) => error);
    expect(refusal).toBeInstanceOf(BackRepoError);
    expect(refusal.message).toMatch(/deleted or moved.*Move it back/);
    await expect(sql`create table own (n)`.execute(backRepo.db)).rejects.toThrow('or moved');
    expect([stage.isDirty(), fs.existsSync(file)]).toEqual([true, false]);
    fs.renameSync(`${pick(file)}.away`, pick(file));
    await stage.commit();
    expect(stored(file)).toBe('ax');
  });

  test.for([
    ['is renamed over the file', (file, copy) => fs.renameSync(copy, file)],
    [
      'takes the place of all three files',
      (file, copy) => {
        removeSidecars(file);
        fs.renameSync(copy, file);
      },
    ],
    [
      'is written over the file, without its sidecars',
      (file, copy) => {
        removeSidecars(file);
        fs.copyFileSync(copy, file);
      },
    ],
  ])('all go on with a copy that %s', async ([, replace]) => {
    const { file, stage, copy } = await withCopy();
    const other = await open({ Note }, file);
    const live = await open({ Note }, sqlite(file, { pollInterval: 5 }), { live: true });
    replace(file, copy);
    const late = await open({ Note }, file);
    expect(late.count(Note)).toBe(3);
    await add(stage, 'x');
    await add(other, 'y');
    await vi.waitFor(() => expect(live.count(Note)).toBe(5), 10_000);
    expect(stored(file)).toBe('abcxy');
    expect(ask(file, 'pragma integrity_check')).toEqual(['ok']);
  });

  test('a stage that only polls notices a copy', async () => {
    const { file, stage, copy } = await withCopy();
    await stage.close();
    const live = await open({ Note }, sqlite(file, { pollInterval: 5 }), { live: true });
    fs.renameSync(copy, file);
    await vi.waitFor(() => expect(live.count(Note)).toBe(3), 10_000);
  });

  test('a file that is set aside for a copy keeps its last commits', async () => {
    const { file, stage, copy } = await withCopy();
    fs.renameSync(file, `${file}.old`);
    fs.renameSync(copy, file);
    await add(stage, 'x');
    expect([stored(file), stored(`${file}.old`)]).toEqual(['abcx', 'a']);
  });

  test.for(['renameSync', 'copyFileSync'])('closing leaves a copy whole (%s)', async (put) => {
    const { file, stage, copy } = await withCopy();
    const bytes = fs.readFileSync(copy);
    if (put === 'copyFileSync') removeSidecars(file);
    (put === 'renameSync' ? fs.renameSync : fs.copyFileSync)(copy, file);
    await stage.close();
    expect(fs.readFileSync(file).equals(bytes)).toBe(true);
    expect(stored(file)).toBe('abc');
  });

  test.for(['-wal', '-shm', '-wal and -shm'])('deleting %s loses nothing', async (gone) => {
    const { file, stage } = await withCopy();
    const other = await open({ Note }, file);
    for (const ending of gone.split(' and ')) fs.rmSync(file + ending);
    await add(stage, 'x');
    await add(other, 'y');
    expect(stored(file)).toBe('axy');
  });

  test('a copy written over the file is refused until the old log is deleted', async ({ skip }) => {
    const { file, stage, copy } = await withCopy();
    const [version] = ask(copy, 'select sqlite_version()');
    if (version.localeCompare('3.51', 'en', { numeric: true }) < 0) skip();
    fs.copyFileSync(copy, file);
    await expect(add(stage, 'x')).rejects.toThrow(/written over.*-wal and -shm/);
    removeSidecars(file);
    await stage.commit();
    expect(stored(file)).toBe('abcx');
  });

  test("another's checkpoint is not taken for a copy", async () => {
    const { file, stage } = await withCopy();
    for (const mode of ['passive', 'restart', 'truncate']) {
      ask(file, `pragma wal_checkpoint(${mode})`);
      await add(stage, mode[0]);
    }
    expect(stored(file)).toBe('aprt');
  });

  test.for([
    ['empty', (file) => fs.writeFileSync(file, '')],
    ['text', (file) => fs.writeFileSync(file, 'no database '.repeat(100))],
    ['half a copy', (file, bytes) => fs.writeFileSync(file, bytes.subarray(0, 8192))],
    ['no stage', (file) => withSql(file, (db) => db.exec('create table other (n)'))],
  ])('a file that is %s is refused and left alone, until a copy comes', async ([, make]) => {
    const { file, stage, copy } = await withCopy();
    make(`${file}.new`, fs.readFileSync(copy));
    const bytes = fs.readFileSync(`${file}.new`);
    fs.renameSync(`${file}.new`, file);
    await expect(add(stage, 'x')).rejects.toThrow('cannot be used');
    expect(fs.readFileSync(file).equals(bytes)).toBe(true);
    fs.renameSync(copy, file);
    await stage.commit();
    expect(stored(file)).toBe('abcx');
  });

  test('a log that another connection uses with the new file is not deleted', async () => {
    const { file, stage, copy } = await withCopy();
    fs.renameSync(copy, file);
    const other = new (createRequire(import.meta.url)(DRIVER))(file);
    onTestFinished(() => void other.close());
    other.pragma('schema_version');
    await expect(add(stage, 'x')).rejects.toThrow('Close whatever has opened it');
    expect(fs.existsSync(`${file}-wal`)).toBe(true);
  });

  test('a symbolic link is followed to where it points now', async () => {
    const [first, link] = [scratchFile(), scratchFile()];
    await (await open({ Note }, first)).close();
    fs.symlinkSync(first, link);
    const { stage, copy } = await withCopy({}, link);
    fs.rmSync(link);
    fs.symlinkSync(copy, link);
    await add(stage, 'x');
    expect([stored(first), stored(copy)]).toEqual(['a', 'abcx']);
  });

  test('a relative path means the same file after a change of folder', async () => {
    const [home, folder] = [process.cwd(), dirname(scratchFile())];
    process.chdir(folder);
    const { stage, copy } = await withCopy({}, 'here.db').finally(() => process.chdir(home));
    fs.renameSync(copy, join(folder, 'here.db'));
    await add(stage, 'x');
    expect(stored(join(folder, 'here.db'))).toBe('abcx');
  });

  /** Has `fault` happen just before the next COMMIT. */
  async function atCommit() {
    const faults = [];
    const onStatement = (text) => text === 'commit' && faults.pop()?.();
    return { faults, ...(await withCopy({ onStatement })) };
  }

  test('a commit during which the file is replaced is stored in the new one', async () => {
    const { file, stage, copy, faults } = await atCommit();
    faults.push(() => fs.renameSync(copy, file));
    await add(stage, 'x');
    expect(stored(file)).toBe('abcx');
  });

  test('a commit during which the log is deleted is stored once', async () => {
    const { file, stage, faults } = await atCommit();
    faults.push(() => removeSidecars(file));
    await add(stage, 'x');
    expect([stored(file), stage.revision]).toEqual(['ax', 2]);
  });

  test('a commit during which the file is moved, or the disk fails, is called unknown', async () => {
    const { file, stage, faults } = await atCommit();
    faults.push(() => fs.renameSync(file, `${file}.away`));
    await expect(add(stage, 'x')).rejects.toThrow('not yet known');
    fs.renameSync(`${file}.away`, file);
    await stage.commit();
    faults.push(() => {
      throw Object.assign(new Error('disk I/O error'), { code: 'SQLITE_IOERR_FSYNC' });
    });
    await expect(add(stage, 'y')).rejects.toThrow('not yet known');
    await stage.commit();
    expect([stored(file), stage.revision]).toEqual(['axy', 3]);
  });

  test('a transaction on db fails if the file is replaced in the middle', async () => {
    const { file, backRepo, copy } = await withCopy();
    const work = async (trx) => {
      await sql`create table own (n)`.execute(trx);
      fs.renameSync(copy, file);
    };
    await expect(backRepo.db.transaction().execute(work)).rejects.toThrow('file was replaced');
    expect(await backRepo.db.selectFrom('Note').select('id').execute()).toHaveLength(3);
  });
});
