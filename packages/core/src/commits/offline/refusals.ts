import type { ChangeSet } from '../../records/change-set.js';
import {
  ConflictError,
  type ErrorCode,
  IntegrityError,
  StageError,
  ValidationError,
} from '../../schema/errors.js';
import type { Json } from '../../schema/json.js';
import { type Operation, revise } from './operations.js';
import type { Outbox } from './outbox.js';
import { netChanges } from './rebasing.js';

/** Operations that were taken off the stage, as the ledger keeps them. */
export interface Refusal {
  readonly id: string;
  readonly user: string;
  readonly place: number;
  /** The commit that the stage stood on, and the hash of its models. */
  readonly revision: number;
  readonly build: string;
  readonly changes: ChangeSet;
  readonly error: { readonly message: string; readonly code?: ErrorCode };
}

const PREFIX = 'refused ';

/** The errors as they were thrown in this tab, by the id of their refusal. */
const thrown = new WeakMap<Outbox, Map<string, unknown>>();

/** Whether trying the same again later could succeed, with nothing done about the changes. */
export function isPassing(error: unknown): boolean {
  if (!(error instanceof StageError)) return false;
  return (
    error.code === 'BACK_REPO' || error.code === 'SCHEMA' || Reflect.get(error, 'status') === 401
  );
}

/** Takes operations out of the list, and keeps them with the error. */
export function refuse(outbox: Outbox, operations: readonly Operation[], error: unknown): void {
  const [{ id, user, place }] = operations as [Operation];
  const changes = netChanges(outbox.link.upstream.root, operations);
  const { revision } = outbox.link.upstream.root;
  const { build } = outbox;
  const refusal: Refusal = { id, user, place, revision, build, changes, error: plain(error) };
  thrown.set(outbox, (thrown.get(outbox) ?? new Map()).set(id, error));
  for (const hear of outbox.link.remote.store.journal.retractions) hear(changes.updated);
  outbox.ledger.amend((entries) => {
    revise(entries, operations, () => undefined);
    putRefusal(entries, refusal);
  });
}

export function putRefusal(entries: Map<string, Json>, refusal: Refusal): void {
  entries.set(PREFIX + refusal.id, refusal as unknown as Json);
}

/** The refusals of all users. */
export function refusalsAmong(entries: ReadonlyMap<string, Json>): Refusal[] {
  const all: Json[] = [];
  entries.forEach((value, key) => {
    if (key.startsWith(PREFIX)) all.push(value);
  });
  return all as unknown as Refusal[];
}

/** Takes a refusal out of some entries. With `rest`, another takes its place, under an id of its own. */
export function replaceRefusal(
  outbox: Outbox,
  entries: Map<string, Json>,
  refusal: Refusal,
  rest: { readonly changes: ChangeSet; readonly error: Error } | false,
): void {
  thrown.get(outbox)?.delete(refusal.id);
  entries.delete(PREFIX + refusal.id);
  if (!rest) return;
  const next: Refusal = { ...refusal, ...rest, id: `${refusal.id}'`, error: plain(rest.error) };
  putRefusal(entries, next);
}

export function refusalsIn({ ledger, user }: Outbox): Refusal[] {
  return refusalsAmong(ledger.entries)
    .filter((one) => one.user === user)
    .sort((a, b) => a.place - b.place);
}

export function dismiss(outbox: Outbox, id: string): void {
  thrown.get(outbox)?.delete(id);
  outbox.ledger.amend((entries) => void entries.delete(PREFIX + id));
  outbox.announce();
}

/** The error of a refusal. In another tab, or after a reload, it has the same members as plain data. */
export function errorOf(outbox: Outbox, { id, error }: Refusal): Error {
  const original = thrown.get(outbox)?.get(id);
  if (original instanceof Error) return original;
  const { code, message } = error;
  if (!code) return Object.assign(new Error(message), error);
  const kinds: Partial<Record<ErrorCode, StageError>> = {
    VALIDATION: new ValidationError('', []),
    CONFLICT: new ConflictError([]),
    INTEGRITY: new IntegrityError(message),
  };
  return Object.assign(kinds[code] ?? new StageError(code, message), error);
}

function plain(error: unknown): Refusal['error'] {
  if (!(error instanceof Error)) return { message: String(error) };
  const { name, message } = error;
  if (!(error instanceof StageError)) return { message, ...{ name } };
  const digits = (_key: string, value: unknown): unknown =>
    typeof value === 'bigint' ? `${value}` : value;
  return JSON.parse(JSON.stringify({ ...error, message }, digits));
}
