import {
  type ChangeSet,
  type Commit,
  backRepoKit as kit,
  type Stage,
  StageError,
} from '@stagekit/core';
import { fromStorage } from '../problems.js';
import type { Call } from '../service.js';
import type { Client } from './clients.js';
import type { Span, Spans } from './spans.js';

/** A format or a limit that storage objects to is no fault of the client's request. */
export function stored<T>(call: Promise<T>): Promise<T> {
  return call.catch((error: unknown) => {
    throw error instanceof StageError && error.code === 'HISTORY' ? error : fromStorage(error);
  });
}

/** Gives `undefined` where the history is pruned, not kept, or crosses a migration. */
export async function ifKept<T>(read: Promise<T>): Promise<T | undefined> {
  try {
    return await read;
  } catch (error) {
    if (error instanceof StageError && error.code === 'HISTORY') return undefined;
    throw error;
  }
}

/** Answers `GET breaks`. Behind a migration, a reader by rights is shown only the commits in their name. */
export async function breaksFor(call: Call, { sight }: Client): Promise<kit.Breaks | null> {
  const found = await stored(kit.breaksOf(call.service.stage));
  if (!found || !sight || call.user) return found;
  return { ...found, horizon: Math.max(found.horizon, found.barrier) };
}

/** Whether an instance was erased on the way. The history then no longer shows what it was before. */
export function hasErasure({ steps }: kit.News): boolean {
  return steps.some(({ erased }) => erased?.length);
}

/** The commits after `from` up to `to` that are still kept, newest first. */
export async function commitsIn(stage: Stage, from: number, to: number): Promise<Commit[]> {
  if (from === to) return [];
  return (await ifKept(stage.log({ before: to + 1, limit: to - from }))) ?? [];
}

export function changesIfKept(
  stage: Stage,
  from: number,
  to: number,
): Promise<ChangeSet | undefined> {
  return ifKept(stage.diff(from, to));
}

/** The news for a client at revision `from`, if the commit that it stands on is in our past. */
export async function newsFor(
  spans: Spans,
  { mark, takesSteps }: Client,
  from: number,
  to: number,
): Promise<Span | 'lost' | 'pruned'> {
  const news = await spans.between({ revision: from, mark }, to);
  if (news !== 'lost' || takesSteps || mark === undefined || from > to) return news;
  const madeIt = (await spans.commitAt(from))?.id === mark;
  return madeIt ? spans.between({ revision: from }, to) : news;
}

/**
 * Runs a synchronous `read` on the committed states at some revisions. It gives `'pruned'` if the
 * history does not reach one of them.
 */
export async function readAt<T>(
  stage: Stage,
  revisions: readonly number[],
  read: (...views: Stage[]) => T,
): Promise<T | 'pruned'> {
  const pasts = new Map<number, Stage>();
  const isAtHand = (revision: number): boolean =>
    pasts.has(revision) || (revision === stage.revision && !stage.isDirty());
  const lacking = (): number | undefined => revisions.find((revision) => !isAtHand(revision));
  try {
    // The stage may move on while one is fetched, and then no longer serve for another.
    for (let wanted = lacking(); wanted !== undefined; wanted = lacking()) {
      const past = await ifKept(stored(stage.at(wanted)));
      if (!past) return 'pruned';
      pasts.set(wanted, past);
    }
    return read(...revisions.map((revision) => pasts.get(revision) ?? stage));
  } finally {
    for (const past of pasts.values()) void past.close();
  }
}
