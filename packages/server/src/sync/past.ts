import { type ChangeSet, type Commit, type Stage, StageError } from '@stagekit/core';
import type { Head } from '../wire/protocol.js';

/** Gives `undefined` where the history is pruned, not kept, or crosses a migration. */
async function ifKept<T>(read: Promise<T>): Promise<T | undefined> {
  try {
    return await read;
  } catch (error) {
    if (error instanceof StageError && error.code === 'HISTORY') return undefined;
    throw error;
  }
}

export async function commitAt(stage: Stage, revision: number): Promise<Commit | undefined> {
  if (revision > stage.revision) return undefined;
  const commit = (await ifKept(stage.log({ before: revision + 1, limit: 1 })))?.[0];
  return commit?.revision === revision ? commit : undefined;
}

export async function headAt(stage: Stage, revision: number): Promise<Head> {
  return { revision, id: (await commitAt(stage, revision))?.id };
}

export function changesIfKept(
  stage: Stage,
  from: number,
  to: number,
): Promise<ChangeSet | undefined> {
  return ifKept(stage.diff(from, to));
}

/** Whether a client reached its revision by a commit that this stage never made. */
export async function hasDiverged(stage: Stage, { revision, id }: Head): Promise<boolean> {
  const ours = id === undefined ? undefined : await commitAt(stage, revision);
  return ours !== undefined && ours.id !== id;
}
