import { type Migration, model, planMigration, t } from '../index.js';
import { expectEqual, expectRefusal } from './expectations.js';
import type { Check, Trial } from './trial.js';

class Author extends model('Author', { name: t.string().unique(), born: t.string() }) {}
class Book extends model('Book', { by: t.ref(() => Author), editors: t.refs(() => Author) }) {}

/** Leaves author `a` and her book at revision 3, with author `gone` removed on the way. */
async function seed(trial: Trial): Promise<void> {
  const stage = await trial.openWith({ Author, Book });
  const author = new Author({ id: 'a', name: 'First', born: '1900' });
  const gone = stage.add(new Author({ id: 'gone', name: 'Gone', born: '1800' }));
  stage.add(new Book({ id: 'b', by: author, editors: [author, author] }));
  await stage.commit();
  author.name = 'Second';
  await stage.commit();
  stage.remove(gone);
  await stage.commit();
  await stage.close();
}

/** What a back repo that migrates does. One that does also offers `plan`. */
export const migrationChecks: readonly Check[] = [
  {
    name: 'carries data and history through renames and additions',
    needs: 'plan',
    async run(trial) {
      await seed(trial);
      class Writer extends model(
        'Writer',
        {
          title: t.string().unique().renamedFrom('name'),
          born: t.string(),
          rank: t.int().default(7),
        },
        { renamedFrom: 'Author' },
      ) {}
      class Work extends model('Book', {
        by: t.ref(() => Writer),
        readers: t.refs(() => Writer).renamedFrom('editors'),
      }) {}
      const backRepo = trial.target.connect();
      const stage = await trial.openWith({ Writer, Work }, { backRepo });
      const { by, readers } = stage.get(Work, 'b') as Work;
      expectEqual([by.title, by.rank, readers.length], ['Second', 7, 2], 'The migrated data');
      if (!backRepo.history) return;
      const past = (await stage.at(1)).all(Writer).map(({ title, rank }) => `${title} ${rank}`);
      expectEqual(past, ['Gone 7', 'First 7'], 'The past, under new names');
      for (const [id, expected] of Object.entries({ a: [2, 1], gone: [3, 1] })) {
        const commits = await backRepo.history.log({ instance: { model: 'Writer', id } });
        const found = commits.map(({ revision }) => revision);
        expectEqual(found, expected, `The commits of ${id}`);
      }
    },
  },
  {
    name: 'refuses a change of type untouched, until a migration covers it once',
    needs: 'plan',
    async run(trial) {
      await seed(trial);
      class Dated extends model('Author', { name: t.string().unique(), born: t.int() }) {}
      const backRepo = trial.target.connect();
      const { problems } = await planMigration({ Dated }, { backRepo });
      expectEqual(problems.length, 2, 'How many problems the plan has');
      await expectRefusal(trial.openWith({ Dated }), 'SCHEMA');
      const failing = [{ name: 'year', convert: { 'Author.born': () => 'no' }, drop: ['Book'] }];
      await expectRefusal(trial.openWith({ Dated }, { migrations: failing }), 'SCHEMA');
      const old = await trial.openWith({ Author, Book });
      expectEqual([old.revision, old.get(Book, 'b')?.by.born], [3, '1900'], 'The untouched data');
      await old.close();

      const migrations: Migration[] = [
        { name: 'year', convert: { 'Author.born': (born) => Number(born) + 1 }, drop: ['Book'] },
      ];
      await (await trial.openWith({ Dated }, { migrations })).close();
      const stage = await trial.openWith({ Dated }, { backRepo, migrations });
      expectEqual(stage.get(Dated, 'a')?.born, 1901, 'The converted value');
      if (backRepo.history) await expectRefusal(backRepo.history.diff(3), 'HISTORY');
    },
  },
];
