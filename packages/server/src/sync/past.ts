import {
  type ChangeSet,
  type Commit,
  backRepoKit as kit,
  type Stage,
  StageError,
} from '@stagekit/core';
import { type Head, WIRE } from '../wire/protocol.js';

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

export function changesIfKept(
  stage: Stage,
  from: number,
  to: number,
): Promise<ChangeSet | undefined> {
  return ifKept(stage.diff(from, to));
}

/** The news for a client at revision `from`, if the commit that it stands on is in our past. */
export async function newsFor(
  stage: Stage,
  { mark, takesSteps }: Client,
  from: number,
  to: number,
): Promise<kit.News | 'lost' | 'pruned'> {
  const news = await kit.newsSince(stage, { revision: from, mark }, to);
  if (news !== 'lost' || takesSteps || mark === undefined) return news;
  const madeIt = (await commitAt(stage, from))?.id === mark;
  return madeIt ? kit.newsSince(stage, { revision: from }, to) : news;
}
