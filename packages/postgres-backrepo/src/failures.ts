import { BackRepoError, IntegrityError, SchemaError, type StageError } from '@stagekit/core';

/** What to say for a SQLSTATE, or else for its class. */
const REASONS: Readonly<Record<string, string>> = {
  '28': 'refused the user or password. Check the URL',
  '3D000': 'does not exist. Create the database, or check the URL',
  '25006': 'is read-only. Connect to the primary, and without readOnly',
  '42501': 'refused this user. Grant it the rights that the message names',
  '42P01': 'lacks a table, or this user may not use its schema. Restore it, or grant that right',
  '53100': 'has a full disk. Make room and try again',
  '53300': 'has too many connections. Share one pool among the back repos',
  '54': 'cannot hold a row or a value of this size. Store it in smaller parts',
  '55P03': 'stayed locked. End the transaction that holds it, or give postgres() a longer timeout',
  '57014': 'cancelled a statement. Try again, or raise its statement_timeout',
};

const UNREACHABLE = 'cannot be reached. Check that the server is running, and the URL';

const TURNED_AWAY = "was cut off by a pooler or proxy. Check the URL, and that program's log";

/** Lost connections, a server that is stopping, starting or full, and deadlocks. */
const TRANSIENT = /^(08(?!P01)|57P0[1235]|25P03|53300|40001|40P01)/;

/** Broken constraints, and rollbacks other than "completion unknown". */
const REFUSED = /^(23|40(?!003))/;

interface ServerError extends Error {
  readonly code: string;
  readonly severity: string;
  readonly detail?: string;
  readonly routine?: string;
}

/** Not `instanceof`, since a pool that is passed in may come from another copy of `pg`. */
function isFromServer(error: unknown): error is ServerError {
  return error instanceof Error && 'severity' in error;
}

/** PostgreSQL names the routine that raised each of its errors. A pooler that speaks for it does not. */
function isFromPooler({ routine }: ServerError): boolean {
  return routine === undefined;
}

/**
 * What an error in answer to `COMMIT` says of the transaction. One that PostgreSQL `raised` is a
 * refusal only if the session lives on, since a session can be ended just after it has committed.
 */
export function verdictOf(error: unknown): 'refused' | 'raised' | 'unknown' {
  if (!isFromServer(error)) return 'unknown';
  if (REFUSED.test(error.code)) return 'refused';
  return isFromPooler(error) ? 'unknown' : 'raised';
}

/** Whether a failure of `pg` may pass, so that a new transaction could succeed. */
export function isTransient(error: unknown): boolean {
  if (isFromServer(error)) {
    // PgBouncer gives 08P01 for all its troubles. From PostgreSQL it means a malformed request.
    const isCutOff = isFromPooler(error) && /^(08|58|XX)/.test(error.code);
    return isCutOff || TRANSIENT.test(error.code) || error.severity === 'PANIC';
  }
  return error instanceof Error && !/after calling end on the pool/.test(error.message);
}

/** Names what went wrong in `pg`, and what to do about it. */
export function explain(label: string, cause: unknown): StageError {
  if (!isFromServer(cause)) {
    const { message, code } = cause as NodeJS.ErrnoException;
    return new BackRepoError(`${label} ${UNREACHABLE} (${message || code}).`, { cause });
  }
  const { code, message, detail } = cause;
  if (code.startsWith('23')) {
    const advice = 'If it was edited with SQL, open the stage again to see what it holds.';
    return new IntegrityError(`${label} refused the commit (${message}). ${advice}`, { cause });
  }
  if (code === '2BP01') {
    return new SchemaError(
      `${label} was left as it was: ${message} (${detail}). Drop those first.`,
      { cause },
    );
  }
  const unavailable = isFromPooler(cause) ? TURNED_AWAY : 'is unavailable. Try again';
  const fallback = isTransient(cause) ? unavailable : 'failed, and was left as it was';
  const reason = REASONS[code] ?? REASONS[code.slice(0, 2)] ?? fallback;
  return new BackRepoError(`${label} ${reason} (${message}).`, { cause });
}

/** The error for a commit that went unanswered, when the server could not be asked afterwards. */
export function unsettledError(label: string, cause: unknown): BackRepoError {
  return new BackRepoError(
    `The connection to ${label} was lost during a commit, and it is not yet known whether that ` +
      "was stored. A stage's next commit() or pull() finds out. Look in log() before running a " +
      'transaction() again.',
    { cause },
  );
}

/** The error for a commit on `db` that went unanswered. Only its author can tell whether it landed. */
export function unansweredError(label: string, cause: unknown): BackRepoError {
  return new BackRepoError(
    `The connection to ${label} was lost during a commit on db, and it is not known whether that ` +
      'was stored. Look at the data before running it again.',
    { cause },
  );
}
