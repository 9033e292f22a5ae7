import { type queryKit, type Selected, StageError } from '../index.js';
import { expectEqual } from './expectations.js';
import { Group, Seat } from './models.js';
import { type Check, group, type TrialStage } from './trial.js';

function answered(answer: Selected | 'lost' | 'pruned'): Selected {
  expectEqual(typeof answer === 'string' ? answer : 'rows', 'rows', 'The answer to a select');
  return answer as Selected;
}

const idsIn = ({ rows }: Selected, model: string): string[] =>
  (rows.get(model) ?? []).map(([id]) => id).sort();

/** Fails unless the commit is refused with one of these codes, in all these words. */
async function expectNamed(
  commit: Promise<unknown>,
  model: string,
  id: string,
  paths: readonly string[],
): Promise<void> {
  const error: unknown = await commit.catch((thrown: unknown) => thrown);
  const { code, message, places } =
    error instanceof StageError ? error : { code: `${error}`, message: '', places: [] };
  expectEqual(code, 'INTEGRITY', 'The outcome of a commit');
  const unsaid = [model, `"${id}"`, ...paths].filter((word) => !message.includes(word));
  expectEqual(unsaid, [], `What "${message}" leaves out`);
  expectEqual(
    places,
    paths.map((path) => ({ model, id, path })),
    'The places of the error',
  );
}

/** What a back repo that has `select` does for a partial stage. */
export const selectChecks: readonly Check[] = [
  {
    name: 'selects a page in order, with what its includes lead to',
    needs: 'select',
    async run(trial) {
      const stage = await trial.seeded('\uffee', 'b', '😀', 'a', 'c');
      group(stage, '😀').references = group(stage, 'a');
      group(stage, 'a').values.push(group(stage, 'c'), group(stage, 'c'));
      await stage.commit();
      const asks: queryKit.Ask[] = [
        {
          model: 'Group',
          where: { key: { gt: 'c' } },
          orderBy: [{ key: 'asc' }],
          limit: 1,
          include: ['references.values'],
        },
        { model: 'Group', where: { $not: { 'references.key': 'a' } }, limit: 1 },
        { model: 'Group', where: { 'values.1.key': 'c' } },
      ];
      const found = answered(await (await trial.selecting()).select({ asks }));
      expectEqual(found.picked, [['😀'], ['\uffee'], ['a']], 'What the asks pick');
      expectEqual(idsIn(found, 'Group'), ['a', 'c', '😀', '\uffee'], 'The rows');
      expectEqual(found.revision, stage.revision, 'The revision');
    },
  },
  {
    name: 'selects as of an earlier commit, and says when that is lost or pruned',
    needs: 'select',
    async run(trial) {
      const stage = await trial.seeded('a', 'b', 'c', 'd');
      const backRepo = await trial.selecting();
      const asks = [{ model: 'Group', where: { order: 0 }, orderBy: [{ key: 'asc' }], limit: 3 }];
      const before = answered(await backRepo.select({ asks }));
      const base = { revision: before.revision, mark: before.mark };
      stage.remove(group(stage, 'a'));
      group(stage, 'b').order = 1;
      group(stage, 'c').select = 'later';
      group(stage, 'd').key = '1';
      stage.add(new Group({ key: '0' }));
      await stage.commit();

      const again = answered(await backRepo.select({ base, asks }));
      const rowsOf = ({ rows }: Selected): unknown => rows.get('Group')?.toSorted();
      expectEqual([again.revision, again.picked], [1, [['a', 'b', 'c']]], 'The earlier page');
      expectEqual(rowsOf(again), rowsOf(before), 'The earlier rows');
      const other = { ...base, mark: 'another' };
      expectEqual(await backRepo.select({ base: other, asks }), 'lost', 'At another commit');
      await stage.prune({ before: stage.revision + 1 });
      expectEqual(await backRepo.select({ base, asks }), 'pruned', 'At a pruned commit');
    },
  },
  {
    name: 'holds the commits of a partial stage to the rows that it has not loaded',
    needs: 'select',
    async run(trial) {
      const whole = await trial.seeded('a');
      whole.add(new Seat({ id: 'A1', row: 'A', number: 1, holder: 'Straße' }));
      await whole.commit();
      const faults: [Group | Seat, paths: string[]][] = [
        [new Group({ id: 'a', key: 'new' }), ['']],
        [new Group({ id: 'b', key: 'a' }), ['key']],
        [new Group({ id: 'b', key: 'b', references: Group.ref('none') }), ['references']],
        [new Group({ id: 'b', key: 'b', values: [Group.ref('none')] }), ['values']],
        [new Seat({ id: 'b', row: 'A', number: 1 }), ['row', 'number']],
        [new Seat({ id: 'b', row: 'B', holder: 'STRASSE' }), ['holder']],
      ];
      for (const [instance, paths] of faults) {
        const stage = await trial.open({ partial: true });
        stage.add(new Group({ key: 'innocent' }));
        stage.add(instance);
        await expectNamed(
          stage.commit(),
          instance instanceof Seat ? 'Seat' : 'Group',
          instance.id,
          paths,
        );
      }
      await trial.expectStored(whole);
    },
  },
  {
    name: 'refuses only the faulty commit of a partial stage, and lets it swap unique values',
    needs: 'select',
    async run(trial) {
      await trial.seeded('a', 'b');
      const stage: TrialStage = await trial.open({ partial: true });
      const outcomes = await Promise.allSettled(
        ['c', 'a', 'd'].map((key) => stage.transaction((draft) => draft.add(new Group({ key })))),
      );
      const statuses = outcomes.map(({ status }) => status);
      expectEqual(statuses, ['fulfilled', 'rejected', 'fulfilled'], 'The outcomes');
      await stage.load(Group, { where: { key: { in: ['a', 'b'] } } });
      [group(stage, 'a').key, group(stage, 'b').key] = ['b', 'a'];
      await stage.commit();
      const keys = (await trial.open()).all(Group).map(({ key }) => key);
      expectEqual(keys, ['b', 'a', 'c', 'd'], 'The stored keys');
    },
  },
];
