import type { backRepoKit } from '@stagekit/core';
import type { Reading, Writing } from './database.js';

/** Where a back repo stands. Every write replaces it, in the same transaction. */
export interface Head extends backRepoKit.Base, backRepoKit.HistoryBounds {
  readonly lastOrder: number;
  /** The mark of `horizon`, whose log entry is gone. */
  readonly horizonMark?: string | undefined;
  /** How many schemas have been stored. The rows are under the last. */
  readonly version: number;
}

const START: Head = { revision: 0, horizon: 0, barrier: 0, lastOrder: 0, version: 0 };

/** The stored head, or that of a database that is new. */
export async function readHead(transaction: Reading): Promise<Head> {
  return ((await transaction.objectStore('meta').get('head')) as Head | undefined) ?? START;
}

/** Replaces the head. */
export async function writeHead(transaction: Writing, head: Head): Promise<void> {
  await transaction.objectStore('meta').put(head, 'head');
}
