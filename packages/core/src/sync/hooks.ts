import type { Commit } from '../back-repo/back-repo.js';
import type { ChangeSet } from '../changes/change-set.js';
import { toChangeSet } from '../changes/deltas.js';
import { selectDeltas } from '../changes/prepare.js';
import type { Place } from '../changes/repair.js';
import { collectLent } from '../changes/status.js';
import type { Stage } from '../stage/stage.js';
import type { Store } from '../store/store.js';

/** What a stage runs around its commits. */
export class Hooks {
  readonly before = new Set<{ readonly run: (changes: ChangeSet, stage: Stage) => unknown }>();
  readonly after = new Set<{ readonly run: (commit: Commit) => unknown }>();

  constructor(private readonly store: Store) {}

  /**
   * Gives each hook the changes as the one before it left them. It returns a promise only if a
   * hook does, so that other commits capture the stage without a pause.
   */
  runBefore(
    stage: Stage,
    store: Store,
    only?: readonly Place[],
    hooks = [...this.before],
  ): Promise<void> | undefined {
    for (const [at, hook] of hooks.entries()) {
      collectLent(store);
      const deltas = selectDeltas(store, only);
      if (deltas.length === 0) break;
      const result = hook.run(toChangeSet(deltas), stage);
      if (result instanceof Promise) {
        return result.then(() => this.runBefore(stage, store, only, hooks.slice(at + 1)));
      }
    }
    return undefined;
  }

  /** The commit is already durable, so a failure here is reported and not thrown. */
  async runAfter(commit: Commit): Promise<void> {
    const { dispatcher } = this.store;
    dispatcher.emitter.emit('commit', commit);
    for (const hook of [...this.after]) {
      try {
        await hook.run(commit);
      } catch (error) {
        dispatcher.report(error);
      }
    }
  }
}
