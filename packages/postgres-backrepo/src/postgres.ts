import { type AnyModels, StageError } from '@stagekit/core';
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

/** The longest wait that both a timer and PostgreSQL can count. */
const LONGEST_WAIT = 2 ** 31 - 1;

/**
 * A back repo in one schema of a PostgreSQL database, which stages on many machines can share. A
 * pool that is passed in is neither ended nor reconfigured. Write `postgres<typeof models>(url)` to
 * have `backRepo.db` typed from the models.
 */
export function postgres<Models = AnyModels>(
  urlOrPool: string | URL | PostgresPool,
  options: PostgresOptions = {},
): PostgresBackRepo<Models> {
  const source = urlOrPool instanceof URL ? urlOrPool.href : urlOrPool;
  const database = nameOf(source);
  const {
    schema = schemaIn(source) ?? 'public',
    timeout = 30_000,
    listen = true,
    pollInterval = 1000,
    readOnly = false,
    onStatement,
    ...rest
  } = options;
  const [unknown] = Object.keys(rest);
  if (unknown) {
    const known = 'schema, timeout, listen, pollInterval, readOnly and onStatement';
    throw new StageError('USAGE', `postgres() has no option "${unknown}". It takes ${known}.`);
  }
  if (!(timeout > 0 && pollInterval > 0 && pollInterval <= LONGEST_WAIT)) {
    throw new StageError('USAGE', 'timeout and pollInterval are positive numbers of milliseconds.');
  }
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
    `${JSON.stringify(schema)} cannot name a schema. Give 1 to 63 bytes that do not start with pg_.`,
  );
}
