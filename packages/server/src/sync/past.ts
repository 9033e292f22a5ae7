import {
  type ChangeSet,
  type Commit,
  type backRepoKit as kit,
  type Stage,
  StageError,
} from '@stagekit/core';
import { type Head, WIRE } from '../wire/protocol.js';
import type { Span, Spans } from './spans.js';

/** What a request says of its client: the mark that it stands on, and which forms it reads. */
export interface Client {
  readonly mark: string | undefined;
  readonly takesSteps: boolean;
}

export function clientOf(query: Record<string, string>): Client {
  return { mark: query.base, takesSteps: query.wire === WIRE };
}

export function headOf({ revision, mark }: kit.Base): Head {
  return { revision, id: mark };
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
