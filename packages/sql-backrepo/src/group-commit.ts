import type { CommitRequest, backRepoKit as kit } from '@stagekit/core';
import type { SqlSession } from './driver.js';
import type { PendingGroup } from './group-writer.js';
import type { StageDatabase } from './stage-database.js';

/** Runs `work` in a `write` transaction. */
export type Write = <T>(
  work: (database: StageDatabase, session: SqlSession) => Promise<T>,
) => Promise<T>;

/**
 * Stores a group in one transaction. If the database refuses that, as a trigger or a constraint of
 * one member may make it, each half is tried by itself, so that only the members at fault fail.
 * Nothing is tried again until it is known not to have landed.
 */
export async function commitGroup(
  write: Write,
  requests: readonly CommitRequest[],
): Promise<kit.Outcome[]> {
  const pending: PendingGroup = { requests, hasBegun: false, written: undefined };
  try {
    return await write((database, session) => database.commit(session, pending));
  } catch (error) {
    const failed = requests.map(() => ({ error }));
    if (requests.length === 1 || !pending.hasBegun) return failed;
    const { written } = pending;
    try {
      if (written && (await write((database, session) => database.hasLanded(session, written))))
        return written;
    } catch {
      return failed;
    }
    const half = requests.length >> 1;
    const first = await commitGroup(write, requests.slice(0, half));
    return first.concat(await commitGroup(write, requests.slice(half)));
  }
}
