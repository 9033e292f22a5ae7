import { expectEqual, expectRefusal } from './expectations.js';
import { Group, Ring, Sample } from './models.js';
import { type Check, group } from './trial.js';

/** What every back repo does for one writer. */
export const commitChecks: readonly Check[] = [
  {
    name: 'starts empty, at revision 0',
    async run(trial) {
      const stage = await trial.open();
      expectEqual([stage.revision, stage.records()], [0, []], 'A new stage');
    },
  },
  {
    name: 'numbers commits in turn, and answers with their details',
    async run(trial) {
      const stage = await trial.seeded('a', 'b');
      group(stage, 'a').order = 1;
      stage.remove(group(stage, 'b'));
      const { revision, message, counts } = (await stage.commit({ message: 'Second' })) ?? {};
      const expected = [2, 'Second', { added: 0, updated: 1, removed: 1 }];
      expectEqual([revision, message, counts], expected, 'The commit');
      await trial.expectStored(stage);
    },
  },
  {
    name: 'stores nothing that was not committed',
    async run(trial) {
      const stage = await trial.seeded('a');
      const committed = stage.records();
      group(stage, 'a').order = 1;
      group(stage, 'a').values.push(new Group({ key: 'b' }));
      expectEqual((await trial.open()).records(), committed, 'What a new stage loads');
    },
  },
  {
    name: 'can be opened again after closing',
    async run(trial) {
      const backRepo = trial.target.connect();
      const first = await trial.open({ backRepo });
      first.add(new Group({ id: 'a', key: 'a' }));
      await first.commit();
      await first.close();
      const second = await trial.open({ backRepo });
      group(second, 'a').order = 1;
      await trial.expectStored(second);
    },
  },
  {
    name: 'keeps insertion order across models, and tells ids apart exactly',
    async run(trial) {
      const stage = await trial.open();
      for (const id of ['z', 'a', 'A', 'a ', '10', '1e1', '__proto__', "'/?#%", '😀']) {
        stage.add(new Group({ id, key: id }));
        stage.add(new Sample({ id }));
      }
      await trial.expectStored(stage);
      stage.remove(group(stage, 'z'));
      stage.add(new Group({ id: 'z', key: 'again' }));
      await trial.expectStored(stage);
    },
  },
  {
    name: 'keeps lists of refs in order, with repeats, through every kind of edit',
    async run(trial) {
      const stage = await trial.seeded('a', 'b', 'c');
      const [a, b, c] = [group(stage, 'a'), group(stage, 'b'), group(stage, 'c')];
      for (const list of [[c, b, c, a], [c, b, c, a, b], [c, b], [c, a, a], [b, c], [], [b, c]]) {
        a.values = list;
        c.values = list.toReversed();
        await trial.expectStored(stage);
      }
      a.references = b;
      await stage.commit();
      stage.remove(b);
      await trial.expectStored(stage);
    },
  },
  {
    name: 'adds and removes instances that require each other',
    async run(trial) {
      const stage = await trial.open();
      stage.add(new Ring({ id: 'a', next: new Ring({ id: 'b', next: Ring.ref('a') }) }));
      await trial.expectStored(stage);
      stage.clear();
      await trial.expectStored(stage);
    },
  },
  {
    name: 'lets unique values change hands within one commit',
    async run(trial) {
      const stage = await trial.seeded('a', 'b', 'c', 'd');
      group(stage, 'a').key = 'b';
      group(stage, 'b').key = 'a';
      await trial.expectStored(stage);
      stage.remove(group(stage, 'd'));
      group(stage, 'c').key = 'd';
      stage.add(new Group({ key: 'c' }));
      await trial.expectStored(stage);
    },
  },
  {
    name: 'stores no part of a refused commit, and all of it once mended',
    async run(trial) {
      const [stage, rival] = [await trial.open(), await trial.open()];
      rival.add(new Group({ key: 'taken' }));
      await rival.commit();
      stage.add(new Sample({ int: 1 }));
      const clashing = stage.add(new Group({ key: 'taken' }));
      const refused = await stage.commit().then(
        () => false,
        () => true,
      );
      expectEqual(refused, true, 'Whether a duplicate unique value was refused');
      await trial.expectStored(rival);
      clashing.key = 'free';
      expectEqual((await trial.expectStored(stage)).records().length, 3, 'How many are stored');
    },
  },
  {
    name: 'refuses a duplicate unique value',
    async run(trial) {
      const stage = await trial.seeded('a');
      stage.add(new Group({ key: 'a' }));
      await expectRefusal(stage.commit(), 'INTEGRITY');
      expectEqual((await trial.open()).count(Group), 1, 'How many are stored');
    },
  },
  {
    name: 'takes more in one commit than a statement has parameters',
    async run(trial) {
      const stage = await trial.open();
      const groups = Array.from({ length: 12_000 }, (_, at) => new Group({ key: `k${at}` }));
      const owner = stage.add(new Group({ key: 'owner', values: groups.concat(groups) }));
      await trial.expectStored(stage);
      for (const member of groups) member.key += '!';
      await trial.expectStored(stage);
      owner.values = [];
      for (const member of groups) stage.remove(member);
      await trial.expectStored(stage);
    },
  },
];
