import type { Base, Commit } from '../../records/back-repo.js';
import type { BranchHead, StoredBranch } from '../../records/branches/storage.js';
import type { ChangeSet } from '../../records/change-set.js';
import { newMark } from '../../records/mark.js';
import { packChanges } from '../../records/packing.js';
import { type Conflict, ConflictError, type ErrorPlace, StageError } from '../../schema/errors.js';
import { writeDelta } from '../draft.js';
import { guarded } from '../guarded.js';
import type { OnConflict } from '../merging/conflicts.js';
import { toChangeSet } from '../merging/deltas.js';
import type { CommitDetails } from '../options.js';
import { describeCommit } from '../request.js';
import type { Fault } from './faults.js';
import { type Main, Overtaken, untilSettled, viewOf } from './reading.js';
import { type Rebased, rebase, sidesOf, unstamped } from './rebase.js';

/** A rule that a merge would break, at the instance and field where it shows. */
export interface MergeIssue extends ErrorPlace {
  readonly kind: Fault['kind'];
  readonly message: string;
}

/** What merging a branch would do. It would be refused if there is any conflict or issue. */
export interface MergePreview {
  /** What it would commit to the main line, with the branch's side of each conflict. */
  readonly changes: ChangeSet;
  /** In each, `ours` is the branch and `theirs` the main line. */
  readonly conflicts: readonly Conflict[];
  readonly issues: readonly MergeIssue[];
}

async function rebased(
  main: Main,
  name: string,
  onConflict: OnConflict | undefined,
): Promise<Rebased & { branch: StoredBranch; onto: Base }> {
  const { view, state, found } = await viewOf(main, name, (...read) =>
    sidesOf(main.storage, ...read),
  );
  try {
    return { onto: view.store.base, branch: state.branch, ...rebase(view, found, onConflict) };
  } finally {
    view.parent.release();
  }
}

function assertClean({ conflicts, faults }: Rebased, decided: OnConflict | undefined): void {
  if (conflicts.length > 0 && decided === undefined) {
    const error = new ConflictError(conflicts);
    const places = error.message.slice(
      error.message.indexOf(': '),
      error.message.lastIndexOf('Pass'),
    );
    error.message = `The branch and the main line conflict${places}Give onConflict: 'ours' for the branch, 'theirs' or a function.`;
    throw error;
  }
  if (faults[0]) throw faults[0].error;
}

const headOf = ({ name, id, mark }: StoredBranch): BranchHead => ({ name, id, mark });

export async function preview(
  main: Main,
  name: string,
  onConflict: OnConflict | undefined,
): Promise<MergePreview> {
  const { deltas, conflicts, faults } = await untilSettled(main, () =>
    rebased(main, name, onConflict),
  );
  const issues = faults.map(({ kind, error: { places, message } }) => ({
    kind,
    ...(places[0] as ErrorPlace),
    message,
  }));
  return { changes: toChangeSet(unstamped(deltas)), conflicts, issues };
}

function assertAt({ name, revision }: StoredBranch, reviewed: number | undefined): void {
  if (reviewed === undefined || reviewed === revision) return;
  throw new StageError(
    'BRANCH',
    `The branch "${name}" is at revision ${revision}, not ${reviewed}, so nothing was merged. Review it again.`,
  );
}

/** A transaction of the main stage, which storage takes only together with the end of the branch. */
export function mergeBranch(
  main: Main,
  name: string,
  { onConflict, revision, ...details }: CommitDetails & { readonly revision?: number | undefined },
): Promise<Commit | null> {
  return untilSettled(main, async () => {
    let head: BranchHead | undefined;
    const commit = await main.link.transact(
      async (draft) => {
        const result = await rebased(main, name, onConflict);
        assertAt(result.branch, revision);
        assertClean(result, onConflict);
        draft.merges = head = headOf(result.branch);
        draft.store.journal.run(() => {
          for (const delta of unstamped(result.deltas)) writeDelta(draft.store, delta);
        });
      },
      { ...details, message: details.message === undefined ? `Merge ${name}` : details.message },
    );
    // A server whose hooks undo every change answers with a commit that stored nothing.
    if (commit && Object.values(commit.counts).some((count) => count > 0)) return commit;
    const ended = await guarded('delete a branch', () => main.storage.delete(head as BranchHead));
    if (ended === 'stale') throw new Overtaken();
    return null;
  });
}

export function updateBranch(
  main: Main,
  name: string,
  { onConflict, ...details }: CommitDetails,
): Promise<Commit | null> {
  return untilSettled(main, async () => {
    const result = await rebased(main, name, onConflict);
    const { branch, onto, deltas } = result;
    if (branch.base === onto.revision) return null;
    assertClean(result, onConflict);
    const { message = `Take in revision ${onto.revision} of the main line` } = details;
    const { counts: _, ...described } = describeCommit([], { ...details, message });
    const write = {
      ...described,
      mark: newMark(),
      changes: packChanges(toChangeSet(deltas)),
      onto,
    };
    const commit = await guarded('commit', () => main.storage.commit(headOf(branch), write));
    if (commit === 'stale') throw new Overtaken();
    return commit;
  });
}
