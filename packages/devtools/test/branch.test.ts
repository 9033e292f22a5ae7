import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cli, inFolder, json } from './run-cli.js';

const MODELS = `import { model, t } from 'stagekit';
export class Book extends model('Book', { title: t.string().unique(), price: t.int() }) {}`;

function load(rows, flags = '') {
  writeFileSync('books.csv', `id,title,price\n${rows}`);
  return cli(`import books.csv ${flags}`.trim());
}

async function proposed() {
  inFolder({ 'models.ts': MODELS });
  await load('b1,Dune,5\nb2,Emma,6');
  expect(await load('b1,Dune,7', '--branch spring')).toMatchObject({ code: 0, err: '' });
}

test('a branch is made by an import, reviewed, and merged', async () => {
  await proposed();
  expect((await cli('branch')).out).toMatch(/^spring {2}[\d-]{10} {2}1 commit, on revision 1\n$/);
  expect([(await json('log')).length, (await json('log --branch spring')).length]).toEqual([1, 2]);
  expect((await cli('diff --branch spring')).out).toContain('~ Book "b1"\n    price: 5 → 7\n');
  const change = '~ Book "b1" "Dune"\n    price: 5 → 7\n';
  expect((await cli('branch diff spring')).out).toBe(
    `${change}From the main line to spring, at its revision 2: 1 updated.\n`,
  );
  await cli('backup spring.json --branch spring');
  expect(readFileSync('spring.json', 'utf8')).toMatch(/"price": ?7/);
  expect(await cli('branch merge spring --dry-run')).toMatchObject({
    code: 0,
    out: `${change}Dry run: 1 updated.\n`,
  });
  expect((await cli('branch merge spring --revision 1')).err).toContain('Review it again');
  expect((await cli('branch merge spring --revision 2')).out).toBe(
    'Merged spring: 1 updated, as revision 2.\n',
  );
  expect((await cli('branch list')).out).toBe('No branches.\n');
});

test('a merge lists all that is in its way, and takes a side', async () => {
  await proposed();
  await load('b1,Dune,9');
  expect((await cli('branch merge spring --dry-run')).code).toBe(1);
  const { code, err } = await cli('branch merge spring');
  expect([code, err]).toEqual([
    1,
    expect.stringMatching(/! Book "b1" price: 7 on the branch, 9 on the main line\n.*--keep/),
  ]);
  expect((await cli('branch update spring --keep main')).out).toContain(
    'Updated spring: 1 updated',
  );
  expect((await cli('branch merge spring')).out).toBe('Merged spring: no changes.\n');
});

test('a dry run, a failure and a mistyped name make or delete no branch', async () => {
  await proposed();
  await cli('backup all.json');
  expect((await cli('restore all.json --branch other --dry-run')).code).toBe(0);
  expect((await load('b3,Dune,1', '--branch other')).code).toBe(1);
  for (const line of [
    'log --branch sprnig',
    'branch delete sprnig',
    'backup x.json --branch sprnig',
  ])
    expect(await json(line)).toMatchObject({ error: { code: 'BRANCH' } });
  expect((await cli('import books.csv --out new --branch spring')).code).toBe(2);
  expect((await cli('branch delete spring --dry-run')).out).toContain('with 1 unmerged change');
  expect((await json('branch list')).map(({ name }) => name)).toEqual(['spring']);
  await cli('branch delete spring');
  expect(await json('branch list')).toEqual([]);
});
