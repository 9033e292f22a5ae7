import { collectUnseenEdits } from '../objects/nested/handed-out.js';
import type { Commit } from '../records/back-repo.js';
import type { ChangeSet } from '../records/change-set.js';
import { isAsync } from '../schema/arguments.js';
import { isThenable } from '../schema/built-ins.js';
import type { Place } from '../state/delta.js';
import type { Store } from '../state/store.js';
import { toChangeSet } from './merging/deltas.js';
import { selectDeltas } from './merging/prepare.js';
import type { Front } from './upstream.js';

/** What a stage runs around its commits. */
export class Hooks {
  readonly before = new Set<{ run(changes: ChangeSet, stage: Front): unknown }>();
  readonly after = new Set<{ readonly run: (commit: Commit) => unknown }>();

  constructor(private readonly store: Store) {}

  /**
   * Gives each hook the changes as the one before it left them. It returns a promise only if a
   * hook does, so that other commits capture the stage without a pause.
   */
  runBefore(
    stage: Front,
    store: Store,
    only?: readonly Place[],
    hooks = [...this.before],
  ): Promise<void> | undefined {
    const call = (): unknown => {
      collectUnseenEdits(store);
      const deltas = selectDeltas(store, only);
      const hook = hooks.shift();
      return deltas.length > 0 && hook?.run(toChangeSet(deltas), stage);
    };
    if (hooks.length === 0) return undefined;
    // Synchronous hooks share one operation, so that a veto also undoes what earlier ones did.
    let result = store.journal.run(() => {
      let last: unknown;
      while (hooks[0] && !isAsync(hooks[0].run) && !isThenable(last)) last = call();
      return last;
    });
    if (!isThenable(result) && hooks.length > 0) result = call();
    const rest = (): Promise<void> | undefined => this.runBefore(stage, store, only, hooks);
    if (!isThenable(result)) return rest();
    const done = Promise.resolve(result).then(rest);
    // The caller awaits it only after giving up its turn.
    done.catch(() => {});
    return done;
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
