import { collectUnseenEdits, stopComparingOpaque } from '../objects/nested/handed-out.js';
import type { Commit } from '../records/back-repo.js';
import type { Queue } from '../records/queue.js';
import type { Place } from '../state/delta.js';
import type { Recorder } from '../state/journal.js';
import type { Hooks } from './hooks.js';
import { selectDeltas, verifyDeltas } from './merging/prepare.js';
import { resolveConflicts } from './merging/resolve.js';
import type { CommitDetails } from './options.js';
import type { Remote } from './remote.js';
import type { Front } from './upstream.js';

interface Host {
  readonly hooks: Hooks;
  readonly remote: Remote;
  readonly queue: Queue;
}

/** The turn was given up before anything was stored: to wait for a hook, or to run hooks again. */
class Pause {
  constructor(readonly hooksDone?: Promise<void>) {}
}

/** Commits a stage's own uncommitted changes, merging with other writers' if it is behind. */
export async function runCommit(
  { hooks, remote, queue }: Host,
  stage: Front,
  details: CommitDetails,
  only: readonly Place[] | undefined,
): Promise<Commit | null> {
  const { store } = remote;
  const settlement = { onConflict: details.onConflict, only };
  const hasHooks = details.hooks !== false && hooks.before.size > 0;
  let vetted = !hasHooks;
  let own: Commit | undefined;
  const noticeEdits: Recorder = (_edits, origin) => {
    if (origin === 'local' || origin === 'undo') vetted = false;
  };

  const send = (): Promise<Commit | 'stale'> | null => {
    collectUnseenEdits(store);
    const deltas = selectDeltas(store, only);
    verifyDeltas(deltas);
    if (!only) stopComparingOpaque(store);
    return deltas.length === 0 ? null : remote.send(deltas, details);
  };

  const attempt = async (): Promise<Commit | null | Pause> => {
    if (store.conflicts.size > 0)
      store.journal.run(() => resolveConflicts(store, settlement), 'remote');
    const waiting = vetted ? undefined : hooks.runBefore(stage, store, only);
    if (waiting) return new Pause(waiting);
    vetted = true;
    if (hasHooks) store.journal.recorders.add(noticeEdits);
    const outcome = await send();
    if (outcome !== 'stale') return outcome ?? own ?? null;
    return remote.winRace(async () => {
      own = (await remote.pull(settlement)) ?? own;
      // Sending again takes along the edits made meanwhile, which the hooks have not seen.
      return vetted ? ((await send()) ?? own ?? null) : new Pause();
    });
  };

  try {
    // Even with nothing dirty, an earlier commit may have stored what has since been set back.
    if (remote.isInDoubt) own = await queue.run(() => remote.pull(settlement));
    for (;;) {
      const outcome = await queue.run(attempt);
      if (!(outcome instanceof Pause)) return outcome;
      if (!outcome.hooksDone) continue;
      await outcome.hooksDone;
      vetted = true;
    }
  } finally {
    store.journal.recorders.delete(noticeEdits);
  }
}
