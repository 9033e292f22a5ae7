import {
  type ChangeSet,
  type CommitResult,
  FormatError,
  type JsonObject,
  type Stage,
} from '@stagekit/core';
import { requiredNumber } from '../guards/body.js';
import type { Call } from '../service.js';
import { type Outcome, write } from '../write.js';
import { amend } from './amend.js';
import { changesIfKept, commitAt, hasDiverged } from './past.js';

const LONGEST_ID = 128;
const STALE = Symbol('stale');

/**
 * Stores a client's commit as revision `parent + 1`, or not at all. Merging is left to the client,
 * and a commit that arrives twice gets the same answer twice.
 */
export async function commit(
  call: Call,
  body: JsonObject,
  base: string | undefined,
): Promise<CommitResult | 'stale'> {
  const { stage, options } = call.service;
  const { id } = body;
  const parent = requiredNumber('parent', body.parent);
  const sent = body.changes as unknown as ChangeSet;
  if (typeof id !== 'string' || id === '' || id.length > LONGEST_ID)
    throw new FormatError(`A commit needs an id of 1 to ${LONGEST_ID} characters.`);
  const message = textIn(body, 'message');
  const author = options.auth ? (call.user?.id ?? null) : textIn(body, 'author');

  const edit = async (draft: Stage): Promise<undefined> => {
    if (draft.revision !== parent) throw STALE;
    if (await hasDiverged(stage, { revision: parent, id: base })) throw STALE;
    draft.apply(await amend(call, draft, sent));
  };
  let outcome: Outcome;
  try {
    outcome = await write(call, edit, { id, message, author, serializable: true });
  } catch (error) {
    if (error !== STALE) throw error;
    const landed = await commitAt(stage, parent + 1);
    if (landed?.id !== id) return 'stale';
    return { commit: landed, changes: await changesIfKept(stage, parent, parent + 1) };
  }
  const { changes } = outcome;
  if (!outcome.commit) {
    // Hooks undid it all. The client stays at its revision, and takes its edits back.
    const counts = { added: 0, updated: 0, removed: 0 };
    return { commit: { revision: parent, id, time: new Date(), message, author, counts }, changes };
  }
  const isAsSent = JSON.stringify(changes) === JSON.stringify(sent);
  return isAsSent ? { commit: outcome.commit } : { commit: outcome.commit, changes };
}

function textIn(body: JsonObject, name: string): string | null {
  const text = body[name] ?? null;
  if (text === null || typeof text === 'string') return text;
  throw new FormatError(`The ${name} of a commit must be a string.`);
}
