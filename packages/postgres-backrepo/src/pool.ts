import { StageError } from '@stagekit/core';
import pg from 'pg';
import type { PostgresClient, PostgresPool } from './pool-types.js';

const KEEP_ALIVE_MS = 10_000;

/** An unescaped `/`, `?` or `#` in a password would make the rest of it part of a name. */
const WELL_FORMED = /^postgres(ql)?:\/\/[^/?#]*([/?][^@#]*)?$/i;

/** Names a database without its password, and refuses what is neither a URL nor a pool. */
export function nameOf(source: string | PostgresPool): string {
  const isUrl = typeof source === 'string';
  let reason = '';
  if (isUrl ? WELL_FORMED.test(source) : typeof source?.totalCount === 'number') {
    try {
      // A client only reads its settings until it is told to connect.
      const { user, host, port, database } = new pg.Client(isUrl ? source : source.options);
      return `postgres://${user}@${host}:${port}/${database}`;
    } catch (error) {
      // The error itself may quote the URL.
      const { path } = error as NodeJS.ErrnoException;
      if (path) reason = ` It could not read ${path}.`;
    }
  }
  throw new StageError(
    'USAGE',
    "postgres() takes a pg.Pool, or a URL such as 'postgres://user:password@host/database' in " +
      `which any @, /, ? or # in a name or password is percent-encoded.${reason}`,
  );
}

/** A pool for a back repo's own use. Like an open SQLite file, it keeps no process running. */
export function createPool(connectionString: string, timeout: number): pg.Pool {
  const pool = new pg.Pool({
    connectionString,
    fallback_application_name: 'stagekit',
    connectionTimeoutMillis: timeout,
    allowExitOnIdle: true,
    pipeline: true,
    keepAlive: true,
    keepAliveInitialDelayMillis: KEEP_ALIVE_MS,
  } as pg.PoolConfig);
  // The pool has already discarded an idle connection that failed.
  return pool.on('error', () => {});
}

/**
 * Takes a connection. A pool that was passed in may have no limit of its own on the wait. An error
 * that nobody hears ends the process, and one may come before a promise resolves, so `onError` is
 * added in the same moment as the pool stops listening.
 */
export function checkOut(
  pool: PostgresPool,
  timeout: number,
  onError: (error: Error) => void,
): Promise<PostgresClient> {
  return new Promise((resolve, reject) => {
    let isLate = false;
    const timer = setTimeout(() => {
      isLate = true;
      reject(new Error(`no connection was free within ${timeout} ms`));
    }, timeout);
    pool.connect((error, client) => {
      clearTimeout(timer);
      if (error || !client) return reject(error);
      if (isLate) return client.release();
      client.on('error', onError);
      resolve(client);
    });
  });
}
