import { existsSync, realpathSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { StageError } from '@stagekit/core';
import type { Database } from 'better-sqlite3';
import { checkSize, readBytes } from '../../files/read-file.js';

const SQLITE_MARK = 'SQLite format 3\0';

/** The bytes of the file's header that are 2 in WAL mode, and otherwise 1. */
const JOURNAL_MODE = [18, 20] as const;

/**
 * Only SQLite may open a database that is in use. Closing a file drops every lock that the process
 * has on it, and another process would then delete the log from under this one's connections.
 */
function isInUse(path: string): boolean {
  return (
    existsSync(path) && ['-wal', '-journal'].some((end) => existsSync(realpathSync(path) + end))
  );
}

/** Databases go by many extensions, so they are known by their first bytes. */
export async function isSqlite(path: string): Promise<boolean> {
  if (isInUse(path)) return true;
  const file = await open(path).catch(() => undefined);
  const start = await file?.read(Buffer.alloc(SQLITE_MARK.length)).catch(() => undefined);
  await file?.close();
  return start?.buffer.toString('latin1') === SQLITE_MARK;
}

/** Opening a file in WAL mode makes two more beside it, even to read, so a copy in memory is used. */
export async function openUntouched(path: string): Promise<Database> {
  const { default: Sqlite } = await import('better-sqlite3').catch((cause: unknown) => {
    throw new StageError('USAGE', `To read ${path}, install better-sqlite3.`, { cause });
  });
  checkSize(path, statSync(path).size);
  const bytes = isInUse(path) ? undefined : await readBytes(path);
  const isAtRest = bytes?.[JOURNAL_MODE[0]] === 2 && !isInUse(path);
  return new Sqlite(isAtRest ? bytes.fill(1, ...JOURNAL_MODE) : path, { readonly: true });
}
