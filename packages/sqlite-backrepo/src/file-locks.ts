import { randomUUID } from 'node:crypto';
import { linkSync, rmSync } from 'node:fs';
import Database from 'better-sqlite3';

// Node cannot lock a file, so these have SQLite do it. In exclusive locking mode a connection keeps
// whatever lock it gets, even when its statement fails, and it uses no -shm file.

/**
 * Closes a connection and leaves the files as they are. The last one to close would write its log
 * into the file and delete the sidecars by name, so a reader is there to keep it from being the last.
 */
export function closeWithoutCheckpoint(database: Database.Database, path: string): void {
  const reader = new Database(path, { readonly: true, timeout: 0 });
  try {
    reader.pragma('locking_mode = exclusive');
    reader.pragma('schema_version');
  } catch {
    // The shared lock comes before anything that can be wrong with the file.
  } finally {
    database.close();
    reader.close();
  }
}

/**
 * Runs `work` while no connection has the database open, and throws if one has. The lock is taken
 * under a second name, by which SQLite does not find the sidecars.
 */
export function whileUnopened(realPath: string, work: () => void): void {
  const alias = `${realPath}-${randomUUID().slice(0, 8)}`;
  linkSync(realPath, alias);
  let database: Database.Database | undefined;
  try {
    database = new Database(alias, { fileMustExist: true, timeout: 0 });
    database.pragma('locking_mode = exclusive');
    database.exec('begin exclusive; rollback');
    work();
  } finally {
    database?.close();
    rmSync(alias);
  }
}
