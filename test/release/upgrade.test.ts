import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { root } from '../../scripts/lib/workspace.js';
import { bundled } from '../support/bundled.js';
import { releases } from './releases.js';
import { expectReadings, keptReadings, scratchEngines } from './stored.js';

const engines = scratchEngines();
const WRITES = /^\s*(alter|create|delete|drop|insert|update)\b/i;

/** Starts a process and waits until it is ready. It gives a function that asks it something. */
async function start(file, args, execArgv = []) {
  const child = fork(file, args, { cwd: root, execArgv });
  onTestFinished(() => void child.kill('SIGKILL'));
  const ended = once(child, 'exit').then(([code, signal]) => [{ ended: signal ?? code }]);
  const answer = async () => (await Promise.race([once(child, 'message'), ended]))[0];
  expect(await answer()).toBe('ready');
  return (question) => {
    child.send(question);
    return answer();
  };
}

const formatOf = async ({ sql }) => Number((await sql('select format from _stagekit_meta'))[0][0]);

for (const release of releases) {
  const { databases, reopen } = await release.load('program/story.ts');
  const { readingsOf } = await release.load('program/readings.ts');
  const startReleased = ({ address }) => start(release.path('frozen/live-process.js'), address);
  const startCurrent = ({ address }) =>
    start(bundled(join(root, 'test/release/upgrader.ts')), [release.version, ...address]);

  describe.for(Object.keys(engines))(`upgrading a %s database of ${release.version}`, (engine) => {
    const copy = () => engines[engine].copy(release, 'whole');
    const kept = keptReadings(release, `${engine}/whole`).opened;
    const upgrade = async ({ connect }, options) =>
      (await reopen(connect(options), databases.whole)).close();

    async function expectUpgraded(place) {
      expect(await formatOf(place)).toBe(2);
      const stage = await reopen(place.connect({ readOnly: true }), databases.whole);
      expectReadings(await readingsOf(stage).finally(() => stage.close()), kept);
    }

    /** The numbers of the statements from an upgrade's first write to its commit. */
    async function stepsOfUpgrade() {
      const statements = [];
      await upgrade(await copy(), { onStatement: (text) => statements.push(text) });
      const first = statements.findIndex((text) => WRITES.test(text));
      const last = statements.findLastIndex((text) => WRITES.test(text));
      expect(first).toBeGreaterThan(0);
      return [...statements.keys()].slice(first, last + 2);
    }

    test('stops a released process that is running, which then writes nothing', async () => {
      const place = await copy();
      const ask = await startReleased(place);
      await upgrade(place);
      const stage = await reopen(place.connect(), databases.whole);
      await stage.transaction((draft) => void draft.add(new stage.models.Label({ text: 'New' })));
      await stage.close();

      const before = await place.contents();
      const refusal = {
        error: {
          name: 'FormatError',
          message: expect.stringMatching(/storage format 2.*Upgrade/is),
        },
      };
      const actions = ['listen', 'commit', 'transaction', 'prune', 'pull', 'log', 'diff'];
      for (const action of [...actions, 'open', 'migrate']) {
        expect.soft(await ask(action), action).toMatchObject(refusal);
      }
      expect(await ask('edit')).toEqual({ value: 'Not committed' });
      expect((await place.contents()) === before).toBe(true);
    });

    test('refuses a released commit whose parent is still the latest revision', async () => {
      const place = await copy();
      const ask = await startReleased(place);
      await upgrade(place);
      expect(await ask('commit')).toMatchObject({ error: { name: 'FormatError' } });
      await expectUpgraded(place);
    });

    test('leaves it whole for the release when a statement fails', async () => {
      const place = await copy();
      const ask = await startReleased(place);
      // A failure at the commit itself counts as a lost connection, and is tried again.
      for (const failAt of (await stepsOfUpgrade()).slice(0, -1)) {
        let count = 0;
        const onStatement = () => {
          if (count++ === failAt) throw new Error('The disk is full.');
        };
        // Opening may go on in the old format, as it does for a user who can only read.
        await upgrade(place, { onStatement }).catch(({ message }) => {
          expect(message).toContain('The disk is full.');
        });
        expect(count).toBeGreaterThan(failAt);
        expect(await formatOf(place)).toBe(1);
      }
      expectReadings((await ask('read')).value, kept);
      expect(await ask('commit')).toEqual({ value: Number(kept.revision) + 1 });
    });

    test('leaves it whole when the process is killed, and is done by the next', async () => {
      const [place, steps] = [await copy(), await stepsOfUpgrade()];
      const moments = [steps[steps.length >> 1], steps.at(-1)];
      const doomed = await Promise.all(moments.map(() => startCurrent(place)));
      for (const [at, ask] of doomed.entries()) {
        expect(await ask({ dieAt: moments[at] })).toHaveProperty('ended');
        expect(await formatOf(place)).toBe(1);
      }
      expectReadings((await (await startReleased(place))('read')).value, kept);
      await upgrade(place);
      await expectUpgraded(place);
    });

    test('can be begun by several processes at once', async () => {
      const place = await copy();
      const processes = await Promise.all([1, 2, 3].map(() => startCurrent(place)));
      const answers = await Promise.all(processes.map((ask) => ask({})));
      expect(answers).toEqual(processes.map(() => ({ revision: Number(kept.revision) })));
      await expectUpgraded(place);
    });
  });
}
