import { erase, model, t } from '../index.js';
import { expectEqual, expectRefusal } from './expectations.js';
import { Group } from './models.js';
import { type Check, group, type Trial, type TrialStage } from './trial.js';

const KEY = { model: 'Group', id: 'a' };
const LONG = 'secret '.repeat(100);

/** Makes five commits, in which `a` is patched, removed, and has its id used again. */
async function tellStory(trial: Trial): Promise<TrialStage> {
  const stage = await trial.seeded('a', 'b');
  const edits = [
    (): unknown => Object.assign(group(stage, 'a'), { select: LONG }),
    (): unknown => Object.assign(group(stage, 'a'), { select: `${LONG}secret` }),
    (): unknown => stage.remove(group(stage, 'a')),
    (): unknown => stage.add(new Group({ id: 'a', key: 'secret' })),
  ];
  for (const edit of edits) {
    edit();
    group(stage, 'b').order++;
    await stage.commit();
  }
  return stage;
}

const idsAndOrders = (stage: TrialStage): unknown =>
  stage.records().map(({ id, values }) => [id, values.order]);

/** What a back repo that can erase has to do. */
export const erasureChecks: Check[] = [
  {
    name: 'an erasure takes an instance out of every revision, and leaves the others',
    needs: ['erases', 'forwardErasure'],
    async run(trial) {
      const { keys, commit } = await erase(await tellStory(trial), KEY);
      expectEqual([keys, commit?.revision], [[KEY], 6], 'What was erased');
      const stage = await trial.open();
      for (let revision = 1; revision <= 6; revision++) {
        const past = await stage.at(revision);
        expectEqual(idsAndOrders(past), [['b', Math.min(revision - 1, 4)]], `Revision ${revision}`);
        const told = JSON.stringify(await stage.diff(revision - 1, revision));
        expectEqual(told.includes('secret'), false, `Whether commit ${revision} has its values`);
        await past.close();
      }
      const log = await stage.log({ instance: KEY });
      expectEqual(log, [commit], 'The log of an erased instance');
    },
  },
  {
    name: 'a stage that hears of an erasure drops its edits of the instance, also after pruning',
    needs: ['erases', 'forwardErasure'],
    async run(trial) {
      const stage = await trial.seeded('a', 'b');
      const [early, late] = [await trial.open(), await trial.open()];
      for (const other of [early, late]) group(other, 'a').select = 'edited';
      await erase(stage, KEY);
      await early.pull();
      await stage.prune({ before: 3 });
      await late.pull();
      for (const other of [early, late])
        expectEqual([idsAndOrders(other), other.isDirty()], [[['b', 0]], false], 'What it holds');
    },
  },
  {
    name: 'an erasure reaches entries that were written under earlier names',
    needs: ['erases'],
    async run(trial) {
      class Old extends model('Old', { was: t.string() }) {}
      class New extends model(
        'New',
        { is: t.string().renamedFrom('was') },
        { renamedFrom: 'Old' },
      ) {}
      const first = await trial.openWith({ Old });
      const olds = ['a', 'b'].map((id) => first.add(new Old({ id, was: id })));
      await first.commit();
      for (const old of olds) old.was += '!';
      await first.commit();
      await first.close();
      const stage = await trial.openWith({ New });
      await erase(stage, { model: 'New', id: 'a' });
      const past = (await stage.at(1)).records().map(({ values }) => values);
      expectEqual(past, [{ is: 'b' }], 'Revision 1');
      await expectRefusal(erase(stage, { model: 'Old', id: 'b' }), 'SCHEMA');
    },
  },
];
