import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cli, inFolder, json, listing } from './run-cli.js';

const modelsWith = (fields = '', rest = '') => `import { model, t } from 'stagekit';
export class Book extends model('Book', {
  title: t.string().unique(),
  sequel: t.ref(() => Book).optional(),
  ${fields}
}, { label: 'title' }) {}
${rest}`;
const BOOKS = 'id,title,sequel\nb1,Dune,Messiah\nb2,Messiah,\n';

async function library() {
  inFolder({ 'models.ts': modelsWith(), 'books.csv': BOOKS });
  expect(await cli('import books.csv')).toMatchObject({ code: 0, err: '' });
}

describe('erase', () => {
  test('lists what goes, and takes it out of the history', async () => {
    await library();
    const keys = [{ model: 'Book', id: 'b2' }];
    expect(await json('erase Book:b2 --dry-run')).toEqual({ keys, found: true, revision: null });
    expect(readFileSync('stage.db').includes('Messiah')).toBe(true);
    expect((await cli('erase Book:b2 --message Asked')).out).toBe(
      'Erased in revision 2:\n  Book:b2\n',
    );
    expect(readFileSync('stage.db').includes('Messiah')).toBe(false);
    expect((await json('log'))[0].message).toBe('Asked');
    const typo = await cli('erase Book:typo --dry-run');
    expect([typo.code, typo.out.trim()]).toEqual([
      1,
      'Book:typo is neither stored nor in the log. Check the id.',
    ]);
  });

  test('refuses a bad key and a missing database', async () => {
    inFolder({ 'models.ts': modelsWith() });
    expect(await cli('erase b2')).toMatchObject({
      code: 2,
      err: expect.stringContaining('Album:42'),
    });
    expect((await cli('erase Book:b2')).code).toBe(1);
    expect(listing()).toEqual(['models.ts']);
  });
});

describe('the program', () => {
  test('has help and a version', async () => {
    const help = await cli('--help');
    expect(help.code).toBe(0);
    for (const name of [
      'init',
      'import',
      'backup',
      'restore',
      'log',
      'diff',
      'migrate',
      'schema',
      'check',
    ]) {
      expect(help.out).toContain(`\n  ${name} `);
      expect((await cli(`${name} --help`)).out).toContain('--json');
    }
    expect((await cli('--version')).out).toMatch(/^\d+\.\d+\.\d+\n$/);
  });

  test.each([
    ['', /Usage: stagekit/],
    ['lgo', /Did you mean log/],
    ['log --limit x', /whole number.*\nSee `stagekit log --help`/],
    ['backup', /missing required argument/],
  ])('answers the misuse "%s" with 2', async (line, message) => {
    expect(await cli(line)).toEqual({ code: 2, out: '', err: expect.stringMatching(message) });
  });

  test('gives errors as JSON, and progress only to a terminal', async () => {
    await library();
    expect(await json('diff 9')).toMatchObject({ error: { code: 'HISTORY' } });
    expect(await json('log --nope')).toMatchObject({ error: { code: 'USAGE' } });
    expect((await cli('log', { isTTY: true })).err).toContain('Opening stage.db…');
  });

  test('prints stored escape codes as text', async () => {
    await library();
    writeFileSync('books.csv', 'title\nEmma');
    await cli('import books.csv -m \x1b[2Jhello');
    expect((await cli('log')).out).toContain('\\u001b[2Jhello');
  });
});

describe('loading models', () => {
  const parts = {
    'models.ts': "export * from './parts/book.js';",
    'parts/book.ts': modelsWith('size: t.enum(Size),').replace(
      'export',
      "enum Size { Big = 'big' }\nexport",
    ),
  };
  test.each([
    ['no package.json', parts],
    ['a CommonJS package', { ...parts, 'package.json': '{ "type": "commonjs" }' }],
    [
      'another copy of Stagekit',
      { ...parts, 'node_modules/stagekit/index.js': 'throw new Error("the other copy")' },
    ],
    [
      'path aliases',
      {
        ...parts,
        'models.ts': "export * from '~/book';",
        'tsconfig.json': '{ "compilerOptions": { "paths": { "~/*": ["./parts/*"] } } }',
      },
    ],
  ])('works with %s', async (_, files) => {
    inFolder(files);
    expect(await cli('migrate')).toMatchObject({
      code: 0,
      out: expect.stringContaining('Add Book'),
    });
  });

  test('takes JavaScript', async () => {
    inFolder({
      'models.mjs': "export * from './book.js';",
      'book.js': modelsWith(),
      'package.json': '{ "type": "module" }',
    });
    expect(await cli('check --models models.mjs')).toMatchObject({ code: 0, err: '' });
  });

  test.each([
    [undefined, /There is no models.ts/],
    ['export const = 1', /Cannot load models.ts.*models.ts:1:13/],
    ["import './gone.js';", /Cannot find module '.\/gone.js'/],
    ['export const a = 1;', /No models were given/],
    [modelsWith('id: t.int(),'), /Cannot load models.ts:\d+:\d+: Book already has "id"/],
    ['\nnope();', /models.ts:2:\d+: nope is not defined/],
    [modelsWith('', 'export const migrations = {};'), /must be a list/],
  ])('explains a bad module without a stack (%#)', async (source, message) => {
    inFolder(source ? { 'models.ts': source } : {});
    const { code, err } = await cli('check');
    expect([code, err]).toEqual([1, expect.stringMatching(message)]);
    expect(err).not.toMatch(/\n\s+at /);
  });
});

describe('with the models of an earlier build', () => {
  async function overtaken(rows) {
    inFolder({
      'old.ts': modelsWith(),
      'models.ts': modelsWith('year: t.int().optional(),'),
      'books.csv': rows,
    });
    await cli('migrate --models old.ts');
    expect(await cli('import books.csv')).toMatchObject({ code: 0 });
  }

  test('migrate changes nothing, log reads, and a backup is refused', async () => {
    await overtaken('title,year\nDune,1965\n');
    expect((await cli('migrate --models old.ts')).out).toMatch(/later models.*--back/);
    expect(await cli('log --models old.ts')).toMatchObject({ code: 0 });
    expect((await cli('backup x.json --models old.ts')).err).toMatch(/later models/);
    expect((await cli('migrate')).out).toMatch(/up to date/);
  });

  test('migrate --back deletes data only with --drop', async () => {
    await overtaken('title,year\nDune,1965\n');
    const back = 'migrate --back --models old.ts';
    expect(await cli(back)).toMatchObject({
      code: 1,
      err: expect.stringMatching(/1 of Book.year.*--drop/),
    });
    const steps = ['Drop Book.year'];
    expect(await json(`${back} --drop --dry-run`)).toEqual({ steps, migrated: false });
    expect(await json(`${back} --drop`)).toEqual({ steps, migrated: true });
    expect(await json('migrate --dry-run')).toMatchObject({ steps: ['Add Book.year'] });
    expect((await cli('migrate --back')).err).toMatch(/not those of an earlier build/);
  });
});

describe('commands that only read', () => {
  const READERS = [
    'log',
    'diff',
    'backup x.json',
    'check',
    'schema',
    'migrate --dry-run',
    'import books.csv --dry-run',
    'restore data.json --dry-run',
  ];

  test('create no database', async () => {
    await library();
    await cli('backup data.json');
    for (const line of READERS) await cli(line === 'schema' ? line : `${line} --db new.db`);
    expect(listing()).toEqual(['books.csv', 'data.json', 'models.ts', 'stage.db']);
    expect(await cli('log --db new.db')).toMatchObject({
      code: 1,
      err: expect.stringMatching(/There is no new.db/),
    });
  });

  test('migrate none', async () => {
    await library();
    await cli('backup data.json');
    const before = readFileSync('stage.db');
    writeFileSync('models.ts', modelsWith('year: t.int().optional(),'));
    for (const line of READERS) await cli(line);
    expect(readFileSync('stage.db')).toEqual(before);
    expect((await cli('restore data.json --dry-run')).err).toMatch(
      /Run `stagekit migrate` first.\n {2}Add Book.year/,
    );
  });

  test('are not stopped by a change that needs no migration', async () => {
    await library();
    writeFileSync('models.ts', modelsWith().replace('.unique()', ".unique().meta({ help: 'x' })"));
    expect(await cli('log')).toMatchObject({ code: 0, err: '' });
  });
});

describe('import', () => {
  test('writes models and a database, and overwrites neither', async () => {
    inFolder({ 'books.csv': BOOKS });
    expect(await json('import books.csv --out a/b')).toMatchObject({
      instances: 2,
      counts: { Book: 2 },
    });
    expect(await json('log --models a/b/models.ts --db a/b/stage.db')).toMatchObject([
      { message: 'Import books.csv' },
    ]);
    writeFileSync('a/b/models.ts', 'mine');
    expect(await cli('import books.csv --out a/b')).toMatchObject({
      code: 2,
      err: expect.stringMatching(/never overwritten/),
    });
    expect(readFileSync('a/b/models.ts', 'utf8')).toBe('mine');
    expect((await cli('import books.csv --db a/b/stage.db')).code).toBe(2);
    expect(listing()).toEqual(['a', 'books.csv']);
  });

  test('names the flag that settles a doubt, and leaves nothing behind', async () => {
    inFolder({ 'days.csv': 'id,day\n1,03/04/2025' });
    expect((await cli('import days.csv --out x')).err).toContain(
      'Give --date-order dmy for the first, or --date-order mdy.',
    );
    expect((await cli('import days.csv --date-order dmy --db no/such.db')).code).toBe(1);
    expect((await cli('import days.csv --date-order dmy --dry-run')).out).toContain('day: t.day()');
    expect(listing()).toEqual(['days.csv']);
  });

  test('lists every bad row, and makes no database', async () => {
    inFolder({
      'models.ts': modelsWith(),
      'books.csv': `title,sequel\n${Array.from({ length: 30 }, (_, n) => `T${n},gone\n`).join('')}`,
    });
    expect((await cli('import books.csv')).err).toContain(
      'books.csv, row 31, column "sequel": no Book',
    );
    expect((await json('import books.csv')).error.issues[29]).toMatchObject({
      row: 31,
      column: 'sequel',
    });
    expect(listing()).toEqual(['books.csv', 'models.ts']);
  });
});

test.each(['out/data.ts', 'data.json', 'data.xlsx', 'tables'])(
  'backs up to %s, checks it and restores it',
  async (path) => {
    await library();
    expect(await json(`backup ${path}`)).toEqual({ path, instances: 2, revision: 1 });
    expect((await cli(`check --backup ${path}`)).code).toBe(0);
    writeFileSync('books.csv', 'id,title\nb1,Emma');
    await cli('import books.csv');
    expect(await cli(`check --backup ${path}`)).toMatchObject({
      code: 1,
      out: expect.stringMatching(/is not current/),
    });
    expect((await cli(`restore ${path} --dry-run`)).out).toBe(
      '~ Book "b1"\n    title: "Emma" → "Dune"\nDry run: 1 updated.\n',
    );
    expect(await json(`restore ${path}`)).toMatchObject({ revision: 3, counts: { updated: 1 } });
    expect(await json(`restore ${path} --db copy.db`)).toMatchObject({
      revision: 1,
      counts: { added: 2 },
    });
    expect((await cli(`check --backup ${path} --db copy.db`)).code).toBe(0);
  },
);

test('a code backup imports the models from where it is, and never replaces them', async () => {
  await library();
  await cli('backup out/data.ts');
  expect(readFileSync('out/data.ts', 'utf8')).toContain("from '../models.js'");
  expect((await cli('backup ./models.ts')).code).toBe(2);
});

test('log and diff show the history', async () => {
  await library();
  writeFileSync('books.csv', 'id,title\nb2,Emma');
  await cli('import books.csv -m Rename');
  expect((await cli('log -n 1')).out).toMatch(/^2 {2}\S+Z {2}Rename {2}\(1 updated\)\n$/);
  expect(await json('log --instance Book:b1')).toMatchObject([{ revision: 1 }]);
  expect(await json('diff')).toMatchObject({ from: 1, to: 2, counts: { updated: 1 } });
  expect((await cli('diff 1 0')).out).toContain('- Book "b1" {"title":"Dune","sequel":"b2"}');
  expect((await cli('log --instance Nope:1')).code).not.toBe(0);
});

test('migrate takes the migrations that the models export', async () => {
  await library();
  writeFileSync('models.ts', modelsWith('year: t.int(),'));
  for (const line of ['migrate', 'migrate --dry-run']) {
    expect(await cli(line)).toMatchObject({
      code: 1,
      err: expect.stringMatching(/Book.year.*fill/s),
    });
  }
  const migrations =
    "export const migrations = [{ name: 'years', fill: { 'Book.year': () => 1965 } }];";
  writeFileSync('models.ts', modelsWith('year: t.int(),', migrations));
  expect(await json('migrate --dry-run')).toMatchObject({ migrated: false });
  expect(await json('migrate')).toMatchObject({ migrated: true });
  expect((await cli('migrate')).out).toBe('stage.db is up to date.\n');
  await cli('backup data.json');
  expect(readFileSync('data.json', 'utf8')).toContain('"year":1965');
});

describe('check', () => {
  test('warns without failing, unless it is strict', async () => {
    inFolder({ 'models.ts': modelsWith('price: t.number(), bookId: t.int(),') });
    expect((await json('check')).findings.map(({ rule }) => rule)).toEqual([
      'id-without-ref',
      'inexact-money',
    ]);
    expect([(await cli('check')).code, (await cli('check --strict')).code]).toEqual([0, 1]);
  });

  test("runs the user's rules, which may replace its own", async () => {
    const rules = `export const rules = [
      { name: 'stamps', check: (model) => !model.timestamps && 'has no timestamps' },
      { name: 'inexact-money', check: () => [] }];`;
    inFolder({ 'models.ts': modelsWith('price: t.number(),', rules) });
    expect(await cli('check')).toMatchObject({
      code: 1,
      out: 'error: Book: has no timestamps [stamps]\nChecked models.ts: 1 error, 0 warnings.\n',
    });
  });

  test('refuses a rule that is async', async () => {
    const rules = "export const rules = [{ name: 'slow', check: async () => undefined }];";
    inFolder({ 'models.ts': modelsWith('', rules) });
    expect(await cli('check')).toMatchObject({
      code: 1,
      err: expect.stringMatching(/"slow" is async/),
    });
  });

  test('finds stored data that a tightened check refuses', async () => {
    const checked = (length) =>
      modelsWith().replace('.unique()', `.unique().check((title) => title.length < ${length})`);
    inFolder({ 'models.ts': checked(50), 'books.csv': BOOKS });
    await cli('import books.csv');
    writeFileSync('models.ts', checked(5));
    expect((await json('check')).findings).toMatchObject([
      { rule: 'data', message: expect.stringContaining('Book "b2"') },
    ]);
  });
});

test('schema prints each format', async () => {
  inFolder({ 'models.ts': modelsWith('\'a "b"\': t.int(),') });
  expect((await json('schema')).$defs.Book.required).toEqual(['title', 'a "b"']);
  expect((await json('schema --model Book')).title).toBe('Book');
  const document = await json('schema -f openapi');
  expect(document.openapi).toMatch(/^3\.1/);
  expect(Object.keys(document.paths)).toContainEqual(expect.stringContaining('Book'));
  expect((await cli('schema -f mermaid')).out).toBe(`erDiagram
  "Book" {
    string id PK
    string title UK
    ref sequel FK "optional"
    int a__b_ "a #34;b#34;"
  }
  "Book" }o--o| "Book" : "sequel"
`);
});

test('init keeps the files that are there', async () => {
  inFolder({ 'package.json': '{}' });
  expect(await json('init')).toEqual({ files: ['models.ts', 'main.ts'] });
  expect(await cli('check --strict')).toMatchObject({ code: 0 });
  expect(await cli('init')).toMatchObject({
    code: 2,
    err: expect.stringMatching(/never overwritten/),
  });
  expect(await cli('init package.json/x')).toMatchObject({
    code: 1,
    err: expect.not.stringMatching(/\n\s+at /),
  });
});

test('a backup that could not be committed fails a dry run and a check too', async () => {
  await library();
  await cli('backup data.json');
  writeFileSync('data.json', readFileSync('data.json', 'utf8').replace('Messiah', 'Dune'));
  for (const line of [
    'restore data.json --dry-run',
    'restore data.json --db new.db',
    'check --backup data.json',
  ]) {
    const { code, out, err } = await cli(line);
    expect([code, out + err]).toEqual([1, expect.stringMatching(/"b2".* both have "Dune"/)]);
  }
  expect(listing()).not.toContain('new.db');
});

test('schema shows keys of several fields, and check finds those that do nothing', async () => {
  inFolder({
    'models.ts': `import { model, t } from 'stagekit';
 export class Issue extends model('Issue', {
 code: t.string().unique({ ignoreCase: true }),
 team: t.string().default('web'),
 number: t.int().default(1),
 due: t.day({ min: '2027-01-01', max: '2026-01-01' }),
 }, { unique: [['team', 'number'], ['code', 'due']], indexes: [['team', 'number']] }) {}`,
  });
  const { out } = await cli('schema -f mermaid');
  expect(out).toContain('string code UK "unique in any case, unique: code + due"');
  expect(out).toContain('int number UK "unique: team + number, index: team + number"');
  expect((await json('check')).findings.map(({ rule, message }) => `${rule} ${message}`)).toEqual([
    expect.stringMatching(/^unique-default Issue: team and number/),
    expect.stringMatching(/^needless-key Issue: The key of code and due/),
    expect.stringMatching(/^needless-key Issue: The index of team and number/),
    expect.stringMatching(/^empty-range Issue: due/),
  ]);
});
