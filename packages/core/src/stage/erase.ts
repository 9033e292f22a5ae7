// biome-ignore-all lint/complexity/noArguments: surplus arguments are refused, and have no place in a signature

import { BranchRepo } from '../commits/branches/branch-repo.js';
import { Draft } from '../commits/draft.js';
import { runErasure } from '../commits/erasure/erase.js';
import { type Reach, stageErasure } from '../commits/erasure/staging.js';
import { guarded } from '../commits/guarded.js';
import { RepoUpstream } from '../commits/repo-upstream.js';
import { describeCommit } from '../commits/request.js';
import type { Unsubscribe } from '../objects/reactive/subscribable.js';
import type { Erasure } from '../records/back-repo.js';
import type { InstanceKey } from '../records/change-set.js';
import { knownOptions, takesAtMost } from '../schema/arguments.js';
import { misuse } from '../schema/errors.js';
import { show } from '../schema/fields/refusal.js';
import type { Instance } from '../schema/model-types.js';
import { FLAG } from '../schema/option-rules.js';
import { cellOf } from '../state/holder.js';
import { Stage } from './stage.js';

/** The third argument of `erase`. */
export interface EraseOptions {
  /** It stays in the log, so keep the instance's values out of it. */
  readonly message?: string | null | undefined;
  readonly author?: string | null | undefined;
  /** Says what would be erased, and changes nothing. */
  readonly dryRun?: boolean | undefined;
}

/**
 * Removes an instance under the `onDelete` rules, in a commit of its own, and takes its values and
 * those of what cascaded out of all history. It cannot be undone.
 */
export async function erase(
  stage: Stage,
  instance: Instance | InstanceKey,
  options: EraseOptions = {},
): Promise<Erasure> {
  takesAtMost('erase', 3, arguments);
  const known = knownOptions('erase', options, { message: null, author: null, dryRun: FLAG });
  const { link, root } = repoUpstreamOf(stage);
  if (link.remote.backRepo instanceof BranchRepo)
    throw misuse('erase() takes the stage on the main line, and reaches every branch from there.');
  if (root.journal.inOperation) throw misuse('erase() cannot be part of a batch.');
  const { model, id } = cellOf(instance)?.key ?? (Object(instance) as Partial<InstanceKey>);
  if (typeof model !== 'string' || typeof id !== 'string' || id === '')
    throw misuse(`erase() takes an instance or { model, id }, not ${show(instance)}.`);
  root.tableNamed(model);
  const { id: commitId, message, author } = describeCommit([], known);
  const details = { id: commitId, message, author };
  return runErasure(link, { key: { model, id }, ...details, dryRun: Boolean(known.dryRun) });
}

/**
 * For a back repo that fronts `stage`: has the transaction of `draft` erase an instance, and says what
 * that covers. Call `finishErasure` once it is committed.
 */
export function eraseIn(stage: Stage, draft: Stage, key: InstanceKey): Promise<Reach> {
  const upstream = Stage.upstreamOf(draft);
  if (!(upstream instanceof Draft)) throw misuse("eraseIn() takes a transaction's draft.");
  return stageErasure(upstream, repoUpstreamOf(stage).remote.backRepo, key);
}

/** Has a stage's storage clear its files of what has been erased. */
export async function finishErasure(stage: Stage): Promise<void> {
  const { backRepo } = repoUpstreamOf(stage).remote;
  await guarded('clear its files', async () => backRepo.wipe?.());
}

/** What `history.erased` gives on a stage's back repo. There are none if that cannot erase. */
export async function erasedBetween(
  stage: Stage,
  from: number,
  to: number,
): Promise<InstanceKey[]> {
  return (await repoUpstreamOf(stage).history?.erased?.(from, to)) ?? [];
}

/** Calls `listener` whenever a stage has taken in an erasure, for whatever keeps copies of its past. */
export function onErasure(stage: Stage, listener: () => void): Unsubscribe {
  const { erasures } = Stage.storeOf(stage).journal;
  const hear = (): void => listener();
  erasures.add(hear);
  return () => void erasures.delete(hear);
}

function repoUpstreamOf(stage: Stage): RepoUpstream {
  Stage.storeOf(stage);
  const upstream = Stage.upstreamOf(stage);
  if (upstream instanceof RepoUpstream) return upstream;
  throw misuse('erase() takes a stage, and not a fork, a draft or a past stage.');
}
