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

/** How Kysely borrows the back repo's own connection. */
export interface Lender {
  borrow(): Promise<void>;
  giveBack(): void;
  /** Runs one statement, waiting while the database is busy. */
  patiently<T>(work: (database: Database.Database) => T): Promise<T>;
  /** Ends a `lock`, whose rollback must not take the write with it. Its commit still checks. */
  beforeWrite(): void;
}

/** The Kysely dialect behind `backRepo.db`. */
export function kyselyDialect(lender: Lender): Dialect {
  const connection: DatabaseConnection = {
    executeQuery: (query) => lender.patiently((database) => execute(database, query, lender)),
    async *streamQuery(query) {
      yield await this.executeQuery(query);
    },
  };
  const run = (text: string) => async (): Promise<void> => {
    await connection.executeQuery(CompiledQuery.raw(text));
  };
  return {
    createAdapter: () => new SqliteAdapter(),
    createQueryCompiler: () => new SqliteQueryCompiler(),
    createIntrospector: (db) => new SqliteIntrospector(db),
    createDriver: () => ({
      init: async () => undefined,
      destroy: async () => undefined,
      acquireConnection: () => lender.borrow().then(() => connection),
      releaseConnection: async () => lender.giveBack(),
      beginTransaction: run('begin'),
      commitTransaction: run('commit'),
      rollbackTransaction: run('rollback'),
    }),
  };
}

function execute<R>(
  database: Database.Database,
  query: CompiledQuery,
  lender: Lender,
): QueryResult<R> {
  const statement = database.prepare(query.sql);
  if (!statement.reader || !statement.readonly) lender.beforeWrite();
  if (!statement.reader) {
    const { changes, lastInsertRowid } = statement.run(query.parameters);
    return { rows: [], numAffectedRows: BigInt(changes), insertId: BigInt(lastInsertRowid) };
  }
  // An integer comes back as a number, unless that would round it.
  const rows = statement.safeIntegers().all(query.parameters) as Record<string, unknown>[];
  for (const row of rows) {
    for (const [name, value] of Object.entries(row)) {
      if (typeof value === 'bigint' && Number.isSafeInteger(Number(value)))
        row[name] = Number(value);
    }
  }
  return { rows: rows as R[] };
}
