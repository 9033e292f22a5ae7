import type { StoredState } from '../../records/back-repo.js';
import type { BranchKey, StoredBranch } from '../../records/branches/storage.js';
import type { Parent } from '../../state/parent.js';
import { committedStateOf } from '../merging/deltas.js';
import { RepoUpstream } from '../repo-upstream.js';
import type { Front } from '../upstream.js';
import { BranchRepo } from './branch-repo.js';
import { type Main, untilSettled, viewOf } from './reading.js';
import type { View } from './view.js';

const COMPACT_EVERY_MS = 2000;

/** A view whose committed rows are a branch's. */
async function headView(
  main: Main,
  which: string | BranchKey,
): Promise<{ view: View; branch: StoredBranch }> {
  const { view, state, found } = await untilSettled(main, () =>
    viewOf(main, which, (view, { branch }) => view.rowsAt(branch.anchor)),
  );
  view.show(view.overlaid(found, state, 'head'));
  view.store.moveTo(state.branch);
  return { view, branch: state.branch };
}

async function load(main: Main, key: BranchKey): Promise<StoredState> {
  const { view } = await headView(main, key);
  try {
    return committedStateOf(view.store);
  } finally {
    view.parent.release();
  }
}

/** A branch may stay open and unread for days, and must not hold every version of the main line's rows. */
function keepCompact(parent: Parent): () => void {
  const timer = setInterval(() => parent.compact(), COMPACT_EVERY_MS);
  (timer as { unref?(): void }).unref?.();
  return () => clearInterval(timer);
}

/** A stage on a branch. It reads what the branch has not changed from the main stage, and closes with that. */
export async function openBranch(
  main: Main,
  owner: RepoUpstream,
  name: string,
  live: boolean,
): Promise<Front> {
  const { view, branch } = await headView(main, name);
  view.parent.releaseWhenDropped();
  const stop = keepCompact(view.parent);
  const backRepo = new BranchRepo(branch, {
    ...main,
    load: () => load(main, branch),
    release() {
      stop();
      view.parent.release();
      owner.dependents.delete(upstream);
    },
  });
  const upstream = new RepoUpstream(view.store, backRepo, owner.makeFront);
  owner.dependents.add(upstream);
  if (live) upstream.follow();
  return owner.makeFront(view.store, upstream);
}
