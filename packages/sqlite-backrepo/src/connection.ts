import { existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { SqlSession } from '@stagekit/sql-backrepo';
import Database from 'better-sqlite3';
import { explain } from './failures.js';

/** The options of `sqlite`, with their defaults filled in. */
export interface Settings {
  readonly path: string;
  readonly timeout: number;
  readonly pollInterval: number;
  readonly readOnly: boolean;
  readonly onStatement: ((sql: string) => void) | undefined;
}

const MOST_PREPARED = 500;
const NONE: readonly unknown[] = [];

/** One open handle on the file, with its prepared statements. */
export class Connection implements SqlSession {
  readonly database: Database.Database;
  readonly #prepared = new Map<string, Database.Statement>();
  readonly #onStatement: Settings['onStatement'];

  constructor({ path, readOnly, onStatement }: Settings, dryRun: boolean) {
    this.#onStatement = onStatement;
    try {
      const size = statSync(path, { throwIfNoEntry: false })?.size;
      // SQLite takes a file of one byte for an empty one, and would overwrite it.
      if (size === 1) throw explain(path, new Error('file is not a database'), 'NOTADB');
      const isAbsent = dryRun && size === undefined && existsSync(dirname(path));
      // SQLite's own waiting would block the event loop, so the driver does that instead.
      this.database = isAbsent
        ? new Database(':memory:')
        : new Database(path, { readonly: readOnly, timeout: 0 });
    } catch (error) {
      const isPath = error instanceof TypeError || 'syscall' in (error as object);
      throw explain(path, error, isPath ? 'CANTOPEN' : undefined);
    }
  }

  async rows(sql: string, parameters = NONE): Promise<unknown[][]> {
    return this.#statement(sql).all(parameters) as unknown[][];
  }

  async run(sql: string, parameters = NONE): Promise<number> {
    // Arguments bind faster than an array, and SQLite's own limit bounds their number.
    return this.#statement(sql).run(...parameters).changes;
  }

  /** Runs a statement at once. */
  execute(sql: string): void {
    this.#statement(sql).run();
  }

  /** The first value that a statement gives. */
  value(sql: string): unknown {
    return (this.#statement(sql).get() as unknown[] | undefined)?.[0];
  }

  /** Some failures end the transaction by themselves. */
  rollBack(): void {
    if (this.database.inTransaction) this.execute('rollback');
  }

  #statement(sql: string): Database.Statement {
    this.#onStatement?.(sql);
    let statement = this.#prepared.get(sql);
    if (!statement) {
      if (this.#prepared.size >= MOST_PREPARED) this.#prepared.clear();
      statement = this.database.prepare(sql);
      if (statement.reader) statement.raw();
      this.#prepared.set(sql, statement);
    }
    return statement;
  }
}
