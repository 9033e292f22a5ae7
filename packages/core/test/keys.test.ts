import { model, SchemaError, Stage, t } from '@stagekit/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';

class Issue extends model(
  'Issue',
  {
    team: t.string(),
    number: t.int().optional(),
    code: t.string().optional().unique({ ignoreCase: true }),
  },
  { unique: [['team', 'number']] },
) {}

async function open(...numbers) {
  const stage = await Stage.open({ Issue });
  const issues = numbers.map((number) => stage.add(new Issue({ team: 'web', number })));
  await stage.commit();
  return { stage, issues };
}

test.each([
  [{ unique: [[]] }, 'a list takes 1 to 16 fields'],
  [{ unique: [['a', 'typo']] }, '"typo" is not one of its fields'],
  [{ unique: [['a', 'id']] }, '"id" is not one of its fields'],
  [{ indexes: [['a', 'a']] }, '"a" is repeated'],
  [{ indexes: [['a', 'many']] }, '"many" is a t.refs or t.inverse'],
  [{ unique: [['a', 'mirror']] }, '"mirror" is a t.refs or t.inverse'],
  [{ indexes: [['a'], ['a']] }, 'that list is given twice'],
  [{ unique: [['a', 'updatedAt']], timestamps: true }, 'one updatedAt'],
])('the options %j are refused', (options, message) => {
  const fields = { a: t.int(), many: t.refs(() => Issue), mirror: t.inverse(() => Issue, 'team') };
  const declare = () => model('Bad', fields, options);
  expect(declare).toThrow(SchemaError);
  expect(declare).toThrow(message);
});

test('a partial commit takes along the instance that gives up its key', async () => {
  const { stage, issues } = await open(1, 2, 3);
  for (const issue of issues) issue.number++;
  expect((await stage.commit({ only: [issues[1]] })).counts.updated).toBe(2);
});

test('a transaction and a fork are held to keys that they never read', async () => {
  const { stage, issues } = await open(1);
  issues[0].code = 'Ab';
  await stage.commit();
  await expect(
    stage.transaction((draft) => void draft.add(new Issue({ team: 'web', number: 1 }))),
  ).rejects.toThrow('"web" as team and 1 as number, which are unique together');
  const fork = stage.fork();
  fork.add(new Issue({ team: 'app', code: 'aB' }));
  await expect(fork.commit()).rejects.toThrow('"aB" as code (ignoring case), which is unique');
});

test('of transactions in one group that reach a key by different fields, one lands', async () => {
  const { stage, issues } = await open(1, 2);
  issues[1].team = 'app';
  await stage.commit();
  const outcomes = await Promise.allSettled(
    [{ number: 2 }, { team: 'web' }].map((values, at) =>
      stage.transaction((draft) => void Object.assign(draft.get(Issue, issues[at].id), values)),
    ),
  );
  expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected']);
});

test('a push to a list in a key is seen by the rule', async () => {
  class Path extends model(
    'Path',
    { steps: t.array(t.int()), root: t.int() },
    { unique: [['steps', 'root']] },
  ) {}
  const stage = await Stage.open({ Path });
  const [short] = [[1], [1, 2]].map((steps) => stage.add(new Path({ steps, root: 0 })));
  await stage.commit();
  short.steps.push(2);
  await expect(stage.commit()).rejects.toThrow('unique together');
});

test('after random edits, a commit is refused just when two instances share a key', async () => {
  const values = fc.record(
    {
      team: fc.constantFrom('a', 'b'),
      number: fc.constantFrom(null, 1, 2, 3),
      code: fc.constantFrom(null, null, 'é', 'É', 'x', 'y'),
    },
    { requiredKeys: [] },
  );
  const kinds = fc.constantFrom('add', 'set', 'set', 'remove', 'undone', 'commit');
  const steps = fc.array(fc.tuple(kinds, fc.nat(), values), { minLength: 30, maxLength: 60 });
  const repeats = (keys) => new Set(keys).size < keys.length;
  const run = async (list) => {
    const { stage } = await open();
    for (const [kind, at, given] of list) {
      const all = stage.all(Issue);
      const issue = all[at % all.length];
      if (kind === 'add' || !issue) stage.add(new Issue({ team: 'a', ...given }));
      else if (kind === 'set') Object.assign(issue, given);
      else if (kind === 'remove') stage.remove(issue);
      else if (kind === 'undone') {
        const failing = () => {
          stage.remove(Object.assign(issue, given));
          throw new Error('undone');
        };
        expect(() => stage.batch(failing)).toThrow('undone');
      } else {
        const isBroken =
          repeats(all.flatMap(({ team, number }) => (number ? team + number : []))) ||
          repeats(all.flatMap(({ code }) => code?.toLowerCase() ?? []));
        const error = await stage.commit().then(
          () => undefined,
          (thrown) => thrown,
        );
        expect(error?.code).toBe(isBroken ? 'INTEGRITY' : undefined);
      }
    }
  };
  await fc.assert(fc.asyncProperty(steps, run), { seed: 14, numRuns: 150 });
});
