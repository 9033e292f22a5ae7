import { existsSync, realpathSync } from 'node:fs';
import { open, stat } from 'node:fs/promises';

const SQLITE_MARK = 'SQLite format 3\0';
const ignore = (): undefined => undefined;

/**
 * Only SQLite may open a database that is in use. Closing a file drops every lock that the process
 * has on it, and another process would then delete the log from under this one's connections.
 */
export function isSqliteInUse(path: string): boolean {
  const real = realpathSync(path);
  return existsSync(`${real}-wal`) || existsSync(`${real}-journal`);
}

/** Databases go by many extensions, so they are known by their first bytes. */
export async function isSqlite(path: string): Promise<boolean> {
  if (!(await stat(path).catch(ignore))?.isFile()) return false;
  if (isSqliteInUse(path)) return true;
  const file = await open(path).catch(ignore);
  const start = await file?.read(Buffer.alloc(SQLITE_MARK.length)).catch(ignore);
  await file?.close();
  return start?.buffer.toString('latin1') === SQLITE_MARK;
}
