import {
  FormatError,
  type InstanceKey,
  type JsonObject,
  type backRepoKit as kit,
} from '@stagekit/core';
import { keysIn } from '../keys.js';
import { Refusal } from '../problems.js';
import type { Call } from '../service.js';

const LONGEST_ID = 128;

/** What a client says of one commit, besides its changes. */
export interface Details {
  readonly id: string;
  readonly message: string | null;
  readonly author: string | null;
}

/** One commit of a group, as far as it can be checked without the data. */
export interface Sent {
  readonly details: Details;
  readonly changes: kit.PackedChanges;
  readonly isExact: boolean;
  /** The branch that it merges, which is yet to be checked. */
  readonly merges?: unknown;
  readonly reads: readonly InstanceKey[];
}

/** A commit's details. Where users sign in, the author is whoever has. */
export function detailsIn({ service, user }: Call, body: JsonObject): Details {
  const { id } = body;
  if (typeof id !== 'string' || id === '' || id.length > LONGEST_ID)
    throw new FormatError(`A commit needs an id of 1 to ${LONGEST_ID} characters.`);
  const message = textIn(body, 'message');
  const author = service.options.auth ? (user?.id ?? null) : textIn(body, 'author');
  return { id, message, author };
}

function textIn(body: JsonObject, name: string): string | null {
  const text = body[name] ?? null;
  if (text === null || typeof text === 'string') return text;
  throw new FormatError(`The ${name} of a commit must be a string.`);
}

const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function areKeys(list: unknown, test: (entry: JsonObject) => boolean = () => true): boolean {
  const isKey = (entry: unknown): boolean =>
    isObject(entry) &&
    typeof entry.model === 'string' &&
    typeof entry.id === 'string' &&
    test(entry);
  return Array.isArray(list) && list.every(isKey);
}

/** A member of a group. It is judged before it is applied, so its outline is checked here. */
export function sentIn(call: Call, body: unknown): Sent {
  if (!isObject(body)) throw new FormatError('A commit must be a JSON object.');
  const details = detailsIn(call, body);
  const { changes, isExact, merges, reads = [] } = body;
  const isRecord = ({ values }: JsonObject): boolean => isObject(values);
  const isUpdate = ({ fields }: JsonObject): boolean =>
    isObject(fields) && Object.values(fields).every(isObject);
  if (
    !isObject(changes) ||
    !areKeys(changes.added, isRecord) ||
    !areKeys(changes.updated, isUpdate) ||
    !areKeys(changes.removed, isRecord)
  ) {
    throw new FormatError('The changes of a commit need the lists added, updated and removed.');
  }
  if (!areKeys(reads)) throw new FormatError('The reads of a commit must list models and ids.');
  const { added, updated, removed } = changes;
  const sent = {
    details,
    changes: { added, updated, removed },
    isExact: isExact !== false,
    reads,
    merges,
  };
  assertKnownModels(call, sent as unknown as Sent);
  return sent as unknown as Sent;
}

/** Left to `apply`, this would pass for a server whose own models do not fit its storage. */
function assertKnownModels({ service }: Call, { changes }: Sent): void {
  for (const { model } of keysIn(changes)) {
    if (service.models.has(model)) continue;
    throw new Refusal(409, `The server has no model ${JSON.stringify(model)}.`, 'SCHEMA');
  }
}
