import { readFileSync, writeFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import Database from 'better-sqlite3';
import { backRepoKit, model, Stage, t } from 'stagekit';
import { limits } from 'stagekit/backup';
import { describe, expect, onTestFinished, test } from 'vitest';
import yazl from 'yazl';
import { download } from '../src/host/transfers.js';
import { cli, inFolder, json, listing } from './run-cli.js';

const modelsWith = (fields, rest = '') => `import { model, t } from 'stagekit';
export class Novel extends model('Book', { ${fields} }) {}
${rest}`;
const FIELDS = `title: t.string().index().check((text) => text !== ''),
  shelf: t.int().optional().default(4)`;

async function library(files = {}) {
  inFolder({ 'models.ts': modelsWith(FIELDS), 'books.csv': 'id,title\nb1,Dune\n', ...files });
  expect((await cli('import books.csv')).out).toMatch(/^Created stage.db.\nImported/);
}

const refusal = (pattern, code = 1) => ({ code, out: '', err: expect.stringMatching(pattern) });
const valuesIn = (path) => JSON.parse(readFileSync(path, 'utf8')).instances.map((i) => i.values);

describe('the wrong database', () => {
  test("gets no tables if it is another program's, until --create asks for them", async () => {
    await library();
    await cli('backup data.json');
    new Database('shop.db').exec('create table orders (id)').close();
    const before = readFileSync('shop.db');
    for (const line of ['dev', 'import books.csv', 'restore data.json', 'migrate'])
      expect(await cli(`${line} --db shop.db`)).toEqual(refusal(/did not make.*import.*--create/));
    for (const line of ['erase Book:b1', 'branch delete x', 'branch merge x', 'log'])
      expect(await cli(`${line} --db shop.db`)).toEqual(refusal(/did not make/));
    expect(await cli('copy stage.db shop.db')).toEqual(refusal(/--create/));
    expect(readFileSync('shop.db')).toEqual(before);
    expect((await cli('restore data.json --db shop.db --create')).code).toBe(0);
    expect((await cli('check --backup data.json --db shop.db')).code).toBe(0);
  });

  test('is not made by a slip in the path', async () => {
    await library();
    for (const db of ['stage.bd', 'dtaa.ts'])
      expect(await cli(`dev --db ${db}`)).toEqual(refusal(/There is no .*--create/));
    expect(await cli('import books.csv --db no/x.db')).toEqual(refusal(/There is no folder no/));
    expect(listing()).toEqual(['books.csv', 'models.ts', 'stage.db']);
    expect((await cli('migrate --db new.db')).out).toMatch(/^Created new.db/);
  });
});

describe('a database that is not migrated yet', () => {
  const LATER = modelsWith(
    'name: t.string()',
    `export const migrations = [{ name: 'names', fill: { 'Book.name': (book) => book.title },
      drop: ['Book.title', 'Book.shelf'] }];`,
  );

  test('is backed up and shown as it is, and the backup leads to the same migration', async () => {
    const instances = [{ model: 'Book', id: 'b2', values: { title: 'Emma', shelf: null } }];
    await library({ 'emma.json': JSON.stringify({ stagekit: 1, instances }) });
    writeFileSync('old.ts', modelsWith(`${FIELDS}, year: t.int().default(1815)`));
    await cli('restore emma.json --models old.ts');
    writeFileSync('models.ts', LATER.replace("'Book.shelf'", "'Book.shelf', 'Book.year'"));
    const before = readFileSync('stage.db');
    expect(await json('log')).toHaveLength(2);
    expect((await cli('diff 0 1')).out).toContain('{"title":"Dune","shelf":4,"year":1815}');
    for (const path of ['data.ts', 'data.json', 'data.xlsx', 'data.zip']) {
      const { code, err } = await cli(`backup ${path}`);
      expect([code, err]).toEqual([0, expect.stringMatching(/stored models.*stagekit restore/)]);
      expect((await cli(`check --backup ${path} --models old.ts`)).code, path).toBe(0);
    }
    expect(readFileSync('data.ts', 'utf8')).toContain('import { Novel }');
    expect(readFileSync('stage.db')).toEqual(before);
    await cli('restore data.json --models old.ts --db again.db');
    await cli('migrate --db again.db');
    await cli('backup data.json --db again.db');
    expect(valuesIn('data.json')).toEqual([{ name: 'Emma' }]);
  });

  test('has its branches listed, merged and deleted, so that it can be', async () => {
    await library({ 'more.csv': 'id,title\nb2,Emma\n' });
    for (const name of ['kept', 'idle']) await cli(`import more.csv --branch ${name}`);
    writeFileSync('models.ts', LATER);
    expect(await cli('migrate')).toEqual(refusal(/`stagekit branch merge` or/));
    expect(await json('branch')).toMatchObject([{ name: 'idle' }, { name: 'kept' }]);
    expect((await cli('branch diff kept')).out).toContain('+ Book "b2"');
    for (const line of ['branch delete idle', 'branch merge kept', 'migrate', 'backup data.json'])
      expect(await cli(line)).toMatchObject({ code: 0 });
    expect(valuesIn('data.json')).toEqual([{ name: 'Dune' }, { name: 'Emma' }]);
  });
});

describe('a zip archive', () => {
  const MANIFEST = 'stagekit,table,model\n1,Book,Book\n';
  function zipped(files) {
    const archive = new yazl.ZipFile();
    for (const [name, text] of Object.entries(files))
      archive.addBuffer(Buffer.from(text), name, { compress: false });
    archive.end();
    return buffer(archive.outputStream);
  }
  const swapped = (bytes, from, to) =>
    Buffer.from(bytes.toString('latin1').replaceAll(from, to), 'latin1');

  test('from the devtools restores', async () => {
    await library();
    class Book extends model('Book', { title: t.string() }) {}
    const stage = await Stage.open({ Book });
    stage.add(new Book({ id: 'b1', title: 'Emma' }));
    await stage.commit();
    writeFileSync('backup.zip', await download(stage, 'csv'));
    expect((await cli('restore backup.zip')).out).toContain('1 updated');
    expect((await cli('diff')).out).toContain('title: "Dune" → "Emma"');
  });

  test('is refused if it is damaged, ambiguous, too large or names a path outside', async () => {
    await library();
    const files = { 'aa/_stagekit.csv': MANIFEST, 'aa/Book.csv': 'id,title\nb1,Emma\n' };
    const good = await zipped(files);
    for (const [bytes, reason] of [
      [good.subarray(0, 100), /bad.zip cannot be unzipped/],
      [swapped(good, 'Emma', 'Emmy'), /checksum of aa\/Book.csv/],
      [swapped(good, 'aa/', '../'), /invalid relative path/],
      [await zipped({ ...files, 'b/Book.csv': '' }), /two files called Book.csv/],
      [await zipped({ 'notes.txt': '' }), /: bad.zip is not the folder of a CSV backup/],
    ]) {
      writeFileSync('bad.zip', bytes);
      expect(await cli('restore bad.zip')).toEqual(refusal(reason));
    }
    const before = { ...limits };
    onTestFinished(() => void Object.assign(limits, before));
    expect(await cli('restore bad.zip --max fileBytes=10')).toEqual(refusal(/--max fileBytes=/));
    expect(await json('log')).toHaveLength(1);
  });
});

test('a code file is imported into, checked and backed up, and has no history', async () => {
  const migrations = "export const migrations = [{ name: 'first' }];";
  await library({ 'models.ts': modelsWith(FIELDS, migrations), 'main.ts': 'console.log(1);\n' });
  expect((await cli('import books.csv --db seed/data.ts')).code).toBe(0);
  expect(readFileSync('seed/data.ts', 'utf8')).toMatch(/'..\/models.js'.*title: 'Dune'/s);
  await cli('backup data.json --db seed/data.ts');
  expect(valuesIn('data.json')).toEqual([{ title: 'Dune', shelf: 4 }]);
  expect((await cli('check --backup data.json --db seed/data.ts')).code).toBe(0);
  for (const line of ['log', 'diff', 'branch', 'erase Book:b1', 'migrate', 'dev --branch x'])
    expect(await cli(`${line} --db seed/data.ts`)).toEqual(refusal(/code file, which has no/, 2));
  expect(await cli('restore data.json --db models.ts')).toEqual(refusal(/where the models/, 2));
  expect(await cli('restore data.json --db main.ts')).toEqual(refusal(/main.ts:.* not a backup/));
  expect(readFileSync('main.ts', 'utf8')).toBe('console.log(1);\n');
});

test('errors name a flag or a command', async () => {
  await library();
  await cli('backup data.json');
  const before = { ...limits };
  onTestFinished(() => void Object.assign(limits, before));
  expect(await cli('import data.json')).toEqual(refusal(/Use `stagekit restore`/));
  expect(await cli('log --db data.json')).toEqual(refusal(/Read it with `stagekit restore`/));
  expect(await cli('import books.csv --header-row 0')).toEqual(refusal(/: --header-row is/, 2));
  expect(await cli('import books.csv --max cells=1')).toEqual(refusal(/with --max cells=/));
  expect((await cli('import books.csv --max cells=100')).code).toBe(0);
  writeFileSync('models.ts', modelsWith('title: t.string()'));
  for (const line of ['dev', 'import books.csv', 'erase Book:b1'])
    expect(await cli(line)).toEqual(refusal(/module exports as "migrations"\.\n$/));
});

test('long commands count their work, on standard error alone', async () => {
  const rows = Array.from({ length: 1000 }, (_, at) => `b${at},Title ${at}\n`).join('');
  inFolder({ 'models.ts': modelsWith(FIELDS), 'books.csv': `id,title\n${rows}` });
  const counted = async (line, what) => {
    const counts = [];
    const stop = backRepoKit.onProgress((at) => at.what === what && counts.push(at.done));
    const { out, err } = await cli(`${line} --json`, { isTTY: true });
    stop();
    expect(JSON.parse(out).error).toBeUndefined();
    expect(err, line).toMatch(/: (\d+%, )?[\d,]+ .*…/);
    expect(counts.at(-1), line).toBe(1000);
    return counts;
  };
  expect((await counted('import books.csv', 'rows of books read')).slice(0, 2)).toEqual([10, 20]);
  await counted('backup data.ts', 'instances written');
  await counted('backup data.json', 'instances written');
  await counted('restore data.json --db two.db', 'instances read');
  await counted('copy stage.db three.db', 'rows of Book written');
  await counted('check', 'instances of Book checked');
  writeFileSync('models.ts', modelsWith(`${FIELDS}, year: t.int().optional()`));
  await counted('migrate', 'rows of Book written');
  await counted('erase Book:b1', 'instances loaded');
});
