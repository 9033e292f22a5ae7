import { BackRepoError } from '@stagekit/core';

const KEPT = 'Edits stay staged, and the stage goes on by itself afterwards.';

/** The error for a path at which there is no longer a file. */
export function missingError(path: string): BackRepoError {
  return new BackRepoError(
    `${path} was deleted or moved while it was open, so nothing was read or stored. Move it back, ` +
      `or put a whole copy of the database there. ${KEPT}`,
  );
}

/** The error for a file that took the database's place, and is not one to go on with. */
export function unusableError(path: string, cause: unknown): BackRepoError {
  const detail = cause instanceof Error ? cause.message : String(cause);
  return new BackRepoError(
    `${path} was replaced while it was open, by a file that cannot be used (${detail}), so nothing ` +
      'was read or stored. Delete it with its -wal and -shm files, and put a whole copy of the ' +
      `database there. ${KEPT}`,
    { cause },
  );
}

/** The error for another file that stands beside the old one's log, which would damage it. */
export function staleLogError(path: string, cause?: unknown): BackRepoError {
  return new BackRepoError(
    `${path} was replaced while it was open, but the old database's -wal and -shm files are still ` +
      'beside it, so nothing was read or stored. Close whatever has opened it since, delete all ' +
      `three files, and put the copy there again. ${KEPT}`,
    { cause },
  );
}

/** The error for a file that something other than SQLite wrote to. */
export function overwrittenError(path: string): BackRepoError {
  return new BackRepoError(
    `${path} was written over while it was open, so nothing was read or stored. If a copy was put ` +
      "there, delete the old database's -wal and -shm files beside it. If it was only touched, " +
      `keep them and run "pragma wal_checkpoint" on it. ${KEPT}`,
  );
}

/** The error for a commit that may or may not be in the file. */
export function unsettledError(path: string, cause: unknown): BackRepoError {
  const detail = cause instanceof Error ? cause.message : String(cause);
  return new BackRepoError(
    `${path} failed during a commit, and it is not yet known whether that was stored. A stage's ` +
      'next commit() or pull() finds out. Look at the data before running a transaction again. ' +
      `(${detail})`,
    { cause },
  );
}

/** Whether a `COMMIT` that failed so may have written all of its log, which a recovery would apply. */
export function leavesDoubt(error: unknown): boolean {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === 'string' && /^SQLITE_(IOERR(?!_WRITE$)|NOMEM)/.test(code);
}
