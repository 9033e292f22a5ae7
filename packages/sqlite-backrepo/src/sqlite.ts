import { fileURLToPath } from 'node:url';
import { type AnyModels, backRepoKit as kit, StageError } from '@stagekit/core';
import { SqlBackRepo, type TablesOf } from '@stagekit/sql-backrepo';
import { sqliteDialect } from './dialect.js';
import { SqliteDriver } from './driver.js';
import { LONGEST_TIMER } from './mutex.js';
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

const OPTIONS = ['timeout', 'pollInterval', 'readOnly', 'onStatement'];

/**
 * A back repo in a SQLite file, which is made if it is missing and can be shared by several
 * processes. Write `sqlite<typeof models>(file)` to have `backRepo.db` typed from the models.
 */
export function sqlite<Models = AnyModels>(
  file: string | URL,
  options?: SqliteOptions,
): SqliteBackRepo<Models>;
export function sqlite(
  file: string | URL,
  options: SqliteOptions = {},
  ...extra: unknown[]
): SqliteBackRepo {
  if (extra.some((argument) => argument !== undefined)) {
    throw new StageError(
      'USAGE',
      'sqlite() takes no third argument. Put all options in the second.',
    );
  }
  const path = file instanceof URL && file.protocol === 'file:' ? fileURLToPath(file) : file;
  // SQLite would take a blank name for a temporary file, and delete it on closing.
  if (typeof path !== 'string' || !path.trim()) {
    throw new StageError('USAGE', "sqlite() takes the path of a file, as in sqlite('app.db').");
  }
  const {
    timeout = 30_000,
    pollInterval = 50,
    readOnly = false,
    onStatement,
  } = kit.knownOptions('sqlite()', options, OPTIONS);
  if (!(isNumeric(timeout) && timeout >= 0)) refuse('timeout', 'milliseconds, from 0 up');
  if (!(typeof pollInterval === 'number' && pollInterval > 0 && pollInterval <= LONGEST_TIMER)) {
    refuse('pollInterval', `milliseconds, above 0 and up to ${LONGEST_TIMER}`);
  }
  if (typeof readOnly !== 'boolean') refuse('readOnly', 'true or false');
  if (onStatement != null && typeof onStatement !== 'function') refuse('onStatement', 'a function');
  checkPairing();
  const settings = { path, timeout, pollInterval, readOnly, onStatement };
  return new SqlBackRepo(new SqliteDriver(settings), sqliteDialect);
}

/** A number from an environment variable is text, and counts as the number. */
function isNumeric(value: unknown): boolean {
  return typeof value === 'number' || (typeof value === 'string' && /^\d+$/.test(value));
}

function refuse(option: keyof SqliteOptions, wanted: string): never {
  throw new StageError('USAGE', `The option "${option}" of sqlite() takes ${wanted}.`);
}
