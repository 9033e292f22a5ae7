import {
  type ChangeSet,
  type Commit,
  FormatError,
  type JsonObject,
  backRepoKit as kit,
  type Stage,
} from '@stagekit/core';
import { requiredNumber } from '../guards/body.js';
import type { Call } from '../service.js';
import type { Receipt } from '../wire/protocol.js';
import { type Outcome, write } from '../write.js';
import { amend } from './amend.js';
import { type Client, changesIfKept, commitAt, newsFor } from './past.js';
import { unpack } from './unpack.js';

const LONGEST_ID = 128;
const STALE = Symbol('stale');

/**
 * Stores a client's commit as revision `parent + 1`, or not at all. Merging is left to the client,
 * and a commit that arrives twice gets the same answer twice.
 */
export async function commit(
  call: Call,
  body: JsonObject,
  client: Client,
): Promise<Receipt<Commit> | 'stale'> {
  const { stage, options } = call.service;
  const { id } = body;
  const parent = requiredNumber('parent', body.parent);
  let sent: ChangeSet | undefined;
  if (typeof id !== 'string' || id === '' || id.length > LONGEST_ID)
    throw new FormatError(`A commit needs an id of 1 to ${LONGEST_ID} characters.`);
  const message = textIn(body, 'message');
  const author = options.auth ? (call.user?.id ?? null) : textIn(body, 'author');

  const edit = async (draft: Stage): Promise<undefined> => {
    if (draft.revision !== parent) throw STALE;
    const isOurs = client.mark === kit.baseOf(stage).mark;
    if (!isOurs && typeof (await newsFor(stage, client, parent, parent)) === 'string') throw STALE;
    sent = unpack(call.service, draft, body.changes as unknown as kit.PackedChanges);
    draft.apply(await amend(call, draft, sent, client));
  };
  const told = (changes: ChangeSet | undefined): Pick<Receipt, 'changes' | 'steps'> =>
    changes && client.takesSteps ? { steps: [kit.packChanges(changes)] } : { changes };
  let outcome: Outcome;
  try {
    outcome = await write(call, edit, { id, message, author, serializable: true });
  } catch (error) {
    if (error !== STALE) throw error;
    const landed = await commitAt(stage, parent + 1);
    if (landed?.id !== id) return 'stale';
    const news = await newsFor(stage, client, parent, parent + 1);
    if (typeof news === 'string') return 'stale';
    const changes = await changesIfKept(stage, parent, parent + 1);
    return { commit: landed, mark: news.mark, ...told(changes) };
  }
  const { changes } = outcome;
  if (!outcome.commit) {
    // Hooks undid it all. The client stays at its revision, and takes its edits back.
    const counts = { added: 0, updated: 0, removed: 0 };
    return {
      commit: { revision: parent, id, time: new Date(), message, author, counts },
      ...told(changes),
    };
  }
  const isAsSent = JSON.stringify(changes) === JSON.stringify(sent);
  const { mark } = kit.baseAfter(outcome.commit);
  return { commit: outcome.commit, mark, ...(!isAsSent && told(changes)) };
}

function textIn(body: JsonObject, name: string): string | null {
  const text = body[name] ?? null;
  if (text === null || typeof text === 'string') return text;
  throw new FormatError(`The ${name} of a commit must be a string.`);
}
