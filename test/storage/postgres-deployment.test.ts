import { http } from 'stagekit/http';
import { describe, expect, test, vi } from 'vitest';
import { cli, inFolder, json } from '../../packages/devtools/test/run-cli.js';
import { listen, Note, note, open } from '../../packages/server/test/support.js';
import { scratchPostgres } from '../support/scratch-postgres.js';

const place = scratchPostgres();

test('an edit through one server reaches the live client of another on the same database', async () => {
  const { connect } = place();
  const client = async () => {
    const stage = await open({ backRepo: connect({ pollInterval: 600_000 }), live: true });
    return open({ backRepo: http((await listen(stage)).url), live: true });
  };
  const [east, west] = [await client(), await client()];
  east.add(note('n'));
  await east.commit();
  await vi.waitFor(() => expect(west.count(Note)).toBe(1), 20_000);

  const star = (stage) => stage.transaction((draft) => void draft.get(Note, 'n').stars++);
  await Promise.all(Array.from({ length: 10 }, (_, n) => star(n % 2 ? east : west)));
  const stars = () => [east, west].map((stage) => stage.get(Note, 'n').stars);
  await vi.waitFor(() => expect(stars()).toEqual([10, 10]), 20_000);
});

describe('the command line', () => {
  const files = {
    'models.ts': `import { model, t } from 'stagekit';
      export class Book extends model('Book', { title: t.string() }) {}`,
    'books.csv': 'id,title\nb1,Dune\n',
    'more.csv': 'id,title\nb2,Emma\n',
  };

  function location() {
    const { url, schema } = place();
    const db = new URL(url);
    db.searchParams.set('schema', schema);
    return db;
  }

  test('copies to PostgreSQL, works there, copies back, and never prints the password', async () => {
    inFolder(files);
    const db = location();
    const onPostgres = [
      'migrate',
      'backup a.json',
      'import more.csv',
      'restore a.json',
      'log',
      'diff',
      'check',
    ];
    for (const line of [
      'import books.csv',
      `copy stage.db ${db}`,
      ...onPostgres.map((command) => `${command} --db ${db}`),
      `import books.csv --out fresh --db ${location()}`,
    ]) {
      const { code, out, err } = await cli(line, { isTTY: true });
      expect(code, err).toBe(0);
      if (db.password) expect(out + err).not.toContain(`:${db.password}@`);
    }
    expect(await json(`copy ${db} back.db`)).toEqual({ revision: 3, instances: 1, commits: 3 });
    expect(await json('log --db back.db')).toEqual(await json(`log --db ${db}`));
    expect((await cli(`copy stage.db ${db}`)).err).toContain('already holds data');
    expect((await cli(`copy missing.db ${db}`)).err).toContain('holds no stage');
  });
});
