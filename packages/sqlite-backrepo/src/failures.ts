import { BackRepoError, IntegrityError, StageError } from '@stagekit/core';

/** What to say for each of SQLite's primary result codes. */
const REASONS: Readonly<Record<string, string>> = {
  NOTADB: 'is not a SQLite database. Check the path',
  CORRUPT: 'is damaged. Restore it from a backup',
  READONLY:
    'is read-only. Make it, its -wal and -shm files and its folder writable, and open it ' +
    'without readOnly',
  CANTOPEN: 'cannot be opened. Check that its folder exists and that you may write to it',
  FULL: 'is full, or its disk is. Make room and try again',
  IOERR: 'could not be read or written. Check the disk and its free space, and try again',
  TOOBIG: 'cannot hold a value or a commit of this size. Store it in smaller parts',
};

function primaryCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === 'string' ? /^SQLITE_([A-Z]+)/.exec(code)?.[1] : undefined;
}

/** Whether another connection is in the way, so that trying again may work. */
export function isBusy(error: unknown): boolean {
  return primaryCode(error) === 'BUSY' || primaryCode(error) === 'PROTOCOL';
}

/** The error for a wait that ran out. */
export function lockedError(path: string, timeout: number, cause?: unknown): BackRepoError {
  return new BackRepoError(
    `${path} stayed locked for ${timeout} ms, so nothing was stored. End the transaction that ` +
      'holds it, or give sqlite() a longer timeout.',
    { cause },
  );
}

/** Names what went wrong in the driver, and what to do about it. */
export function explain(path: string, cause: unknown, code = primaryCode(cause)): StageError {
  if (cause instanceof StageError) return cause;
  const detail = cause instanceof Error ? cause.message : String(cause);
  if (code === 'CONSTRAINT') {
    const advice = 'If it was edited with SQL, open the stage again to see what it holds.';
    return new IntegrityError(`${path} refused the commit (${detail}). ${advice}`, { cause });
  }
  const reason = REASONS[code ?? ''] ?? 'failed, and was left as it was';
  return new BackRepoError(`${path} ${reason} (${detail}).`, { cause });
}
