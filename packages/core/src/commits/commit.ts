import { collectUnseenEdits, stopComparingOpaque } from '../objects/nested/handed-out.js';
import type { Commit } from '../records/back-repo.js';
import type { Place } from '../state/delta.js';
import type { Recorder } from '../state/journal.js';
import type { Hooks } from './hooks.js';
import { mayReadOthers, selectDeltas, verifyDeltas } from './merging/prepare.js';
import { resolveConflicts } from './merging/resolve.js';
import type { CommitDetails } from './options.js';
import type { Pipeline, Prepared } from './pipeline.js';
import type { Front } from './upstream.js';

/** Thrown to give up a turn, in which nothing was stored, until something that has to wait is done. */
class Pause {
  constructor(readonly done: Promise<void>) {}
}

function pauseFor(done: Promise<void> | undefined): void {
  if (!done) return;
  // It is awaited only once the turn has been given up.
  done.catch(() => {});
  throw new Pause(done);
}

/** Commits a stage's own uncommitted changes, merging with other writers' if it has to. */
export async function runCommit(
  pipeline: Pipeline,
  hooks: Hooks,
  stage: Front,
  details: CommitDetails,
  only: readonly Place[] | undefined,
): Promise<Commit | null> {
  const { remote } = pipeline;
  const { store, lastRecovered } = remote;
  const policy = { onConflict: details.onConflict, only };
  const hasHooks = details.hooks !== false && hooks.before.size > 0;
  // Sending again takes along the edits made meanwhile, which the hooks have to see first.
  let isVetted = !hasHooks;
  const noticeEdits: Recorder = (_edits, origin) => {
    if (origin === 'local' || origin === 'undo') isVetted = false;
  };

  const prepare = (): Prepared => {
    if (store.conflicts.size > 0)
      store.journal.run(() => resolveConflicts(store, policy), 'remote');
    pauseFor(remote.part?.finishRemovals());
    const vetting = isVetted ? undefined : hooks.runBefore(stage, store, only);
    pauseFor(
      vetting?.then(() => {
        isVetted = true;
      }),
    );
    pauseFor(remote.part?.finishRemovals());
    isVetted = true;
    if (hasHooks) store.journal.recorders.add(noticeEdits);
    collectUnseenEdits(store);
    const deltas = selectDeltas(store, only);
    verifyDeltas(deltas);
    remote.part?.verify(deltas);
    if (!only) stopComparingOpaque(store);
    // Additions that are left behind keep their places only if a pull moves them all together.

    const leavesAdditions =
      only &&
      store.bases.filter((base) => base === null).length >
        deltas.filter(({ before }) => !before).length;
    return { deltas, reads: leavesAdditions || mayReadOthers(deltas) ? 'all' : [] };
  };

  try {
    // Even with nothing dirty, an earlier commit may have stored what has since been set back.
    if (remote.isInDoubt) await pipeline.queue.run(() => remote.pull(policy));
    for (;;) {
      try {
        const commit = await pipeline.lead({ details, policy, prepare });
        return (
          commit ??
          (remote.lastRecovered === lastRecovered ? null : (remote.lastRecovered as Commit))
        );
      } catch (thrown) {
        if (!(thrown instanceof Pause)) throw thrown;
        await thrown.done;
      }
    }
  } finally {
    store.journal.recorders.delete(noticeEdits);
  }
}
