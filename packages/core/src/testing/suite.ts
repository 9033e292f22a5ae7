import { branchChecks } from './branch-checks.js';
import { commitChecks } from './commit-checks.js';
import { erasureChecks } from './erasure-checks.js';
import { groupChecks } from './group-checks.js';
import { historyChecks } from './history-checks.js';
import { keyChecks } from './key-checks.js';
import { migrationChecks } from './migration-checks.js';
import { selectChecks } from './select-checks.js';
import { type ConformanceTarget, Trial } from './trial.js';
import { valueChecks } from './value-checks.js';
import { writerChecks } from './writer-checks.js';

/** One test of the conformance suite, for any test runner. */
export interface ConformanceTest {
  readonly name: string;
  /** Rejects if the back repo fails. If that lacks a capability, it calls `skip` with the reason. */
  run(skip?: (reason: string) => void): Promise<void>;
}

/** The tests that every back repo passes. `create` makes a new, empty storage for each one. */
export function conformanceSuite(
  create: () => ConformanceTarget | Promise<ConformanceTarget>,
): ConformanceTest[] {
  const checks = [
    commitChecks,
    keyChecks,
    valueChecks(),
    historyChecks,
    writerChecks,
    groupChecks,
    selectChecks,
    migrationChecks,
    branchChecks,
    erasureChecks,
  ].flat();
  return checks.map(({ name, needs, run }) => ({
    name,
    async run(skip) {
      const trial = new Trial(await create());
      try {
        const wanted = [needs ?? []].flat();
        if (!needs || wanted.some((one) => trial.target.connect()[one])) await run(trial);
        // A runner that is handed `run` itself passes its own context here.
        else if (typeof skip === 'function') skip(`The back repo has no ${wanted[0]}.`);
      } finally {
        await trial.end();
      }
    },
  }));
}
