import { fileURLToPath } from 'node:url';
import { type AnyModels, StageError } from '@stagekit/core';
import { SqlBackRepo, type TablesOf } from '@stagekit/sql-backrepo';
import { sqliteDialect } from './dialect.js';
import { SqliteDriver } from './driver.js';
import { checkPairing } from './pairing.js';

/** Options for `sqlite`. */
export interface SqliteOptions {
  /** How many milliseconds to wait for a busy database. The default is 30,000. */
  readonly timeout?: number;
  /** How many milliseconds a live stage leaves between looks for others' commits. The default is 50. */
  readonly pollInterval?: number;
  /** Opens an existing file without ever writing to it. */
  readonly readOnly?: boolean;
  /** Called with the text of each statement as it is run. */
  readonly onStatement?: (sql: string) => void;
}

/** The SQLite tables that hold these models, as Kysely's database type. */
export type SqliteTables<Models> = TablesOf<
  Models,
  { boolean: 0 | 1; bigint: number | bigint; date: string; json: string }
>;

/** What `sqlite` returns. */
export type SqliteBackRepo<Models = AnyModels> = SqlBackRepo<SqliteTables<Models>>;

/**
 * A back repo in a SQLite file, which is made if it is missing and can be shared by several
 * processes. Write `sqlite<typeof models>(file)` to have `backRepo.db` typed from the models.
 */
export function sqlite<Models = AnyModels>(
  file: string | URL,
  options: SqliteOptions = {},
): SqliteBackRepo<Models> {
  const path = file instanceof URL && file.protocol === 'file:' ? fileURLToPath(file) : file;
  // SQLite would take a blank name for a temporary file, and delete it on closing.
  if (typeof path !== 'string' || !path.trim()) {
    throw new StageError('USAGE', "sqlite() takes the path of a file, as in sqlite('app.db').");
  }
  const { timeout = 30_000, pollInterval = 50, readOnly = false, onStatement, ...rest } = options;
  const [unknown] = Object.keys(rest);
  if (unknown) {
    const known = 'timeout, pollInterval, readOnly and onStatement';
    throw new StageError('USAGE', `sqlite() has no option "${unknown}". It takes ${known}.`);
  }
  if (!(timeout >= 0 && pollInterval > 0 && Number.isFinite(pollInterval))) {
    throw new StageError('USAGE', 'timeout and pollInterval are numbers of milliseconds.');
  }
  checkPairing();
  const settings = { path, timeout, pollInterval, readOnly, onStatement };
  return new SqlBackRepo(new SqliteDriver(settings), sqliteDialect);
}
