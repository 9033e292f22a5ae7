import { BackRepoError, StageError } from '@stagekit/core';
import type Database from 'better-sqlite3';
import {
  CompiledQuery,
  type DatabaseConnection,
  type Dialect,
  type QueryResult,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
} from 'kysely';

/** The back repo's own connection, which Kysely holds between `acquire` and `release`. */
export interface SharedConnection {
  acquire(): Promise<void>;
  release(): void;
  /** Runs one statement, waiting while the database is busy. */
  retryWhileBusy<T>(work: (database: Database.Database) => T): Promise<T>;
  /** Ends a `lock`, whose rollback must not take the write with it. Its commit still checks. */
  beforeWrite(): void;
  /** Runs a statement that commits, and fails unless it is known to be in the file at the path. */
  commit<T>(statement: () => T): T;
  /** Ends a transaction, whatever has become of the file. */
  rollBack(): void;
}

/** One lease of the connection. It must go back to the stage with no transaction open. */
class Lease implements DatabaseConnection {
  readonly #shared: SharedConnection;
  #inTransaction = false;

  constructor(shared: SharedConnection) {
    this.#shared = shared;
  }

  executeQuery<R>({ sql, parameters }: CompiledQuery): Promise<QueryResult<R>> {
    return this.#shared.retryWhileBusy((database) => {
      // After some failures SQLite rolls back by itself, and would commit each later statement.
      if (this.#inTransaction && !database.inTransaction) {
        throw new BackRepoError(
          'The transaction was rolled back when a statement in it failed, or the file was replaced.',
        );
      }
      const statement = database.prepare(sql);
      const mayWrite = !statement.reader || !statement.readonly;
      if (mayWrite) this.#shared.beforeWrite();
      const wasOpen = database.inTransaction;
      const run = (): QueryResult<R> => execute<R>(statement, parameters);
      const commits = wasOpen ? /^\s*(commit|end)\b/i.test(sql) : mayWrite;
      const result = commits ? this.#shared.commit(run) : run();
      if (wasOpen || !database.inTransaction) return result;
      database.exec('rollback');
      throw new StageError('USAGE', 'Start a transaction on db with db.transaction().');
    });
  }

  async *streamQuery<R>(query: CompiledQuery): AsyncIterableIterator<QueryResult<R>> {
    yield await this.executeQuery(query);
  }

  begin(): Promise<void> {
    return this.#shared.retryWhileBusy((database) => {
      this.#shared.beforeWrite();
      database.exec('begin');
      this.#inTransaction = true;
    });
  }

  async commit(): Promise<void> {
    await this.executeQuery(CompiledQuery.raw('commit'));
    this.#inTransaction = false;
  }

  async rollBack(): Promise<void> {
    this.#inTransaction = false;
    this.#shared.rollBack();
  }

  async end(): Promise<void> {
    try {
      if (this.#inTransaction) await this.rollBack();
    } finally {
      this.#shared.release();
    }
  }
}

/** The Kysely dialect behind `backRepo.db`. */
export function kyselyDialect(shared: SharedConnection): Dialect {
  return {
    createAdapter: () => new SqliteAdapter(),
    createQueryCompiler: () => new SqliteQueryCompiler(),
    createIntrospector: (db) => new SqliteIntrospector(db),
    createDriver: () => ({
      init: async () => undefined,
      destroy: async () => undefined,
      acquireConnection: () => shared.acquire().then(() => new Lease(shared)),
      releaseConnection: (lease: Lease) => lease.end(),
      beginTransaction: (lease: Lease) => lease.begin(),
      commitTransaction: (lease: Lease) => lease.commit(),
      rollbackTransaction: (lease: Lease) => lease.rollBack(),
    }),
  };
}

function execute<R>(statement: Database.Statement, parameters: readonly unknown[]): QueryResult<R> {
  try {
    if (statement.reader) return { rows: rowsOf(statement, parameters) as R[] };
    const { changes, lastInsertRowid } = statement.run(parameters);
    return { rows: [], numAffectedRows: BigInt(changes), insertId: BigInt(lastInsertRowid) };
  } catch (cause) {
    const { code } = cause as { code?: string };
    // Waiting cannot help a transaction whose snapshot is out of date.
    if (code !== 'SQLITE_BUSY_SNAPSHOT' || !statement.database.inTransaction) throw cause;
    throw new BackRepoError(
      'The transaction cannot write, because another connection has since it began. Run it again.',
      { cause },
    );
  }
}

/** An integer comes back as a number, unless that would round it. */
function rowsOf(statement: Database.Statement, parameters: readonly unknown[]): object[] {
  const rows = statement.safeIntegers().all(parameters) as Record<string, unknown>[];
  for (const row of rows) {
    for (const [name, value] of Object.entries(row)) {
      if (typeof value === 'bigint' && Number.isSafeInteger(Number(value)))
        row[name] = Number(value);
    }
  }
  return rows;
}
