import { memory } from 'stagekit';
import * as currentTesting from 'stagekit/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { releases } from './releases.js';
import { expectReadings } from './stored.js';

/** It takes longer than all the others together, so it runs once. */
const LONGEST_CHECK = /than a statement has parameters/;

for (const release of releases) {
  const { Shelf, fourMethods, withCapabilities } = await release.load('program/back-repos.ts');
  const suites = { released: await release.load('frozen/testing.js'), current: currentTesting };

  for (const make of [fourMethods, withCapabilities]) {
    for (const [which, { conformanceSuite }] of Object.entries(suites)) {
      test(`${make.name} of ${release.version} passes the ${which} conformance suite`, async () => {
        const suite = conformanceSuite(() => {
          const shelf = new Shelf();
          return { connect: () => make(shelf) };
        });
        const isThorough = make === withCapabilities && which === 'released';
        const checks = suite.filter(({ name }) => isThorough || !LONGEST_CHECK.test(name));
        let skipped = 0;
        for (const { name, run } of checks) {
          await expect
            .soft(
              run(() => skipped++),
              name,
            )
            .resolves.toBeUndefined();
        }
        expect(skipped).toBeLessThan(checks.length);
      });
    }
  }

  test(`a back repo of ${release.version} keeps large values that change in small steps`, async () => {
    const { firstEra, openEra } = await release.load('program/story.ts');
    const { readingsOf } = await release.load('program/readings.ts');
    const told = async (connect) => {
      const writer = await openEra(connect(), 1);
      await firstEra(writer);
      return (await openEra(connect(), 1)).stage;
    };
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => vi.useRealTimers());
    const [own, plain, capable] = [memory(), new Shelf(), new Shelf()];
    const expected = await told(() => own);
    expect((await told(() => fourMethods(plain))).records()).toEqual(expected.records());
    const stage = await told(() => withCapabilities(capable));
    expectReadings(await readingsOf(stage, 0), await readingsOf(expected, 0));
  });
}
