import { type AnyModels, backRepoKit as kit, StageError } from '@stagekit/core';
import { SqlBackRepo, type TablesOf } from '@stagekit/sql-backrepo';
import { postgresDialect } from './dialect.js';
import { PostgresDriver } from './driver.js';
import { nameOf } from './pool.js';
import type { PostgresPool } from './pool-types.js';

/** Options for `postgres`. */
export interface PostgresOptions {
  /** The schema that holds the stage. It is made if missing. The default is the URL's `?schema=`, or `public`. */
  readonly schema?: string;
  /** How many milliseconds to wait for a lock, or for the server to come back. The default is 30,000. */
  readonly timeout?: number;
  /** Whether a live stage keeps a connection to hear of commits. If not, it polls. The default is true. */
  readonly listen?: boolean;
  /** How many milliseconds a live stage leaves between looks while it cannot listen. The default is 1,000. */
  readonly pollInterval?: number;
  /** Never writes to the database. */
  readonly readOnly?: boolean;
  /** Called with the text of each statement as it is run. */
  readonly onStatement?: (sql: string) => void;
}

/** The PostgreSQL tables that hold these models, as Kysely's database type. */
export type PostgresTables<Models> = TablesOf<
  Models,
  { boolean: boolean; bigint: number | bigint; date: Date; json: unknown }
>;

/** What `postgres` returns. */
export type PostgresBackRepo<Models = AnyModels> = SqlBackRepo<PostgresTables<Models>>;

const OPTIONS = ['schema', 'timeout', 'listen', 'pollInterval', 'readOnly', 'onStatement'];

/** The longest wait that both a timer and PostgreSQL can count. */
const LONGEST_WAIT = 2 ** 31 - 1;

/**
 * A back repo in one schema of a PostgreSQL database, which stages on many machines can share. A
 * pool that is passed in is neither ended nor reconfigured. Write `postgres<typeof models>(url)` to
 * have `backRepo.db` typed from the models.
 */
export function postgres<Models = AnyModels>(
  urlOrPool: string | URL | PostgresPool,
  options?: PostgresOptions,
): PostgresBackRepo<Models>;
export function postgres(
  urlOrPool: string | URL | PostgresPool,
  options: PostgresOptions = {},
  ...extra: unknown[]
): PostgresBackRepo {
  if (extra.some((argument) => argument !== undefined)) {
    throw new StageError(
      'USAGE',
      'postgres() takes no third argument. Put all options in the second.',
    );
  }
  const source = urlOrPool instanceof URL ? urlOrPool.href : urlOrPool;
  const database = nameOf(source);
  const {
    schema = schemaIn(source) ?? 'public',
    timeout = 30_000,
    listen = true,
    pollInterval = 1000,
    readOnly = false,
    onStatement,
  } = kit.knownOptions('postgres()', options, OPTIONS);
  if (!isWait(timeout)) refuse('timeout', 'milliseconds, above 0');
  if (!isWait(pollInterval) || pollInterval > LONGEST_WAIT) {
    refuse('pollInterval', `milliseconds, above 0 and up to ${LONGEST_WAIT}`);
  }
  if (typeof listen !== 'boolean') refuse('listen', 'true or false');
  if (typeof readOnly !== 'boolean') refuse('readOnly', 'true or false');
  if (onStatement != null && typeof onStatement !== 'function') refuse('onStatement', 'a function');
  checkSchema(schema);
  const driver = new PostgresDriver({
    source,
    label: schema === 'public' ? database : `${database} (schema ${schema})`,
    schema,
    timeout: Math.min(Math.ceil(timeout), LONGEST_WAIT),
    listen,
    pollInterval,
    readOnly,
    onStatement,
  });
  return new SqlBackRepo(driver, postgresDialect);
}

/** Digits count too, as they come from an environment variable. */
function isWait(value: unknown): boolean {
  return (typeof value === 'number' || typeof value === 'string') && Number(value) > 0;
}

function refuse(option: keyof PostgresOptions, wanted: string): never {
  throw new StageError('USAGE', `The option "${option}" of postgres() takes ${wanted}.`);
}

function schemaIn(source: string | PostgresPool): string | null {
  if (typeof source !== 'string') return null;
  return new URLSearchParams(/\?.*/.exec(source)?.[0]).get('schema');
}

/** PostgreSQL would cut a longer name short, and two tenants might then share a stage. */
function checkSchema(schema: unknown): void {
  const isName = typeof schema === 'string' && !/^$|^pg_|^\$user$|[\0\p{Surrogate}]/u.test(schema);
  if (isName && Buffer.byteLength(schema) <= postgresDialect.maxNameBytes) return;
  throw new StageError(
    'USAGE',
    `${typeof schema === 'string' ? JSON.stringify(schema) : 'What is not text'} cannot name a schema. Give 1 to 63 bytes that do not start with pg_.`,
  );
}
