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

interface LogState {
  readonly log: number;
  readonly checkpointed: number;
}

const MOST_PREPARED = 500;
const NONE: readonly unknown[] = [];

/** One open handle on the file, with its prepared statements. */
export class Connection implements SqlSession {
  readonly database: Database.Database;
  readonly #prepared = new Map<string, Database.Statement>();
  readonly #onStatement: Settings['onStatement'];
  #dataVersion: Database.Statement | undefined;

  /** Where there is no file, `create` makes one, `look` sees an empty database and `existing` fails. */
  constructor(
    { path: label, readOnly, onStatement }: Settings,
    path: string,
    mode: 'create' | 'look' | 'existing',
  ) {
    this.#onStatement = onStatement;
    try {
      const size = statSync(path, { throwIfNoEntry: false })?.size;
      // SQLite takes a file of one byte for an empty one, and would overwrite it.
      if (size === 1) throw explain(label, new Error('file is not a database'), 'NOTADB');
      const isAbsent = mode === 'look' && size === undefined && existsSync(dirname(path));
      // SQLite's own waiting would block the event loop, so the driver does that instead.
      this.database = isAbsent
        ? new Database(':memory:')
        : new Database(path, {
            readonly: readOnly,
            fileMustExist: mode === 'existing',
            timeout: 0,
          });
    } catch (error) {
      const isPath = error instanceof TypeError || 'syscall' in (error as object);
      throw explain(label, error, isPath ? 'CANTOPEN' : undefined);
    }
  }

  /** Makes the settings that a stage needs, of which the first two last. */
  configure(): void {
    const { database } = this;
    if (!database.readonly) {
      // It can be turned on for nothing only before the first page is written.
      const isNew = database.pragma('page_count', { simple: true }) === 0;
      if (isNew) database.pragma('auto_vacuum = incremental');
      database.pragma('journal_mode = wal');
    }
    database.pragma('synchronous = full');
    // Each statement on many rows keeps a journal, which would otherwise spill to a file.
    database.pragma('temp_store = memory');
    database.pragma('foreign_keys = on');
  }

  /** A value that changes when another connection has committed. */
  dataVersion(): unknown {
    this.#dataVersion ??= this.database.prepare('pragma data_version').pluck();
    return this.#dataVersion.get();
  }

  /** How many pages the log has, and how many of them are in the file, if SQLite can say. */
  logState(): LogState | undefined {
    try {
      const version = this.database.prepare('select sqlite_version()').pluck().get() as string;
      // An older one would take `noop` for an order to checkpoint.
      if (version.localeCompare('3.51', 'en', { numeric: true }) < 0) return undefined;
      return (this.database.pragma('wal_checkpoint(noop)') as LogState[])[0];
    } catch {
      // The statements that follow meet and report a failure that lasts.
      return undefined;
    }
  }

  async rows(sql: string, parameters = NONE): Promise<unknown[][]> {
    return this.#statement(sql).all(parameters) as unknown[][];
  }

  async run(sql: string, parameters = NONE): Promise<number> {
    // Arguments bind faster than an array, and SQLite's own limit bounds their number.
    return this.#statement(sql).run(...parameters).changes;
  }

  /** A statement is busy until its last row, and a scan may nest in another, so each has its own. */
  *batches(sql: string, parameters: readonly unknown[], size: number): Generator<unknown[][]> {
    this.#onStatement?.(sql);
    const batch: unknown[][] = [];
    for (const row of this.database.prepare(sql).raw().iterate(parameters))
      if (batch.push(row as unknown[]) === size) yield batch.splice(0);
    if (batch.length > 0) yield batch;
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
