import type { SqlSession } from '@stagekit/sql-backrepo';
import pg from 'pg';
import type { Connection, Query } from './connection.js';
import type { StatementNames } from './statement-names.js';

const { BOOL, INT4, INT8, FLOAT8 } = pg.types.builtins;
const asText = (text: string): string => text;

/** The back repo's own parsers, so that those set on `pg` or on a pool make no difference. */
export const types: Query['types'] = {
  getTypeParser(oid) {
    if (oid === INT8 || oid === INT4 || oid === FLOAT8) return Number;
    return oid === BOOL ? (text) => text === 't' : asText;
  },
};

/** Ends a transaction, by giving its closing statements to `close`. */
export type Commit = (close: (closing: string | undefined) => Promise<void>) => Promise<void>;

/** One transaction, on a connection of its own. */
export interface Transaction extends SqlSession {
  readonly connection: Connection;
  /** Whether it has run anything but queries. */
  readonly hasWritten: boolean;
  /** Whether it failed in a way that only a run without a pipeline can get past, or explain. */
  readonly needsSerialRun?: boolean;
  /** Sends the opening now. */
  begin(): Promise<void>;
  /** Runs the last work of the transaction, commits, and gives the connection back. */
  complete<T>(work: (session: SqlSession) => Promise<T>, commit: Commit): Promise<T>;
  /** Rolls back, unless it has ended, and gives the connection back. It never fails. */
  abandon(): Promise<unknown>;
}

/** Waits for each answer before it sends more. Its opening travels with its first statement. */
export class SerialTransaction implements Transaction {
  readonly connection: Connection;
  hasWritten = false;
  readonly #names: StatementNames | undefined;
  #opening: string | undefined;

  constructor(connection: Connection, opening: string, names?: StatementNames) {
    this.#names = names;
    this.connection = connection;
    this.#opening = opening;
  }

  async rows(sql: string, values?: readonly unknown[]): Promise<unknown[][]> {
    return (await this.#query(sql, values)).rows;
  }

  async run(sql: string, values?: readonly unknown[]): Promise<number> {
    this.hasWritten = true;
    return (await this.#query(sql, values)).rowCount ?? 0;
  }

  async begin(): Promise<void> {
    const text = this.#opening;
    this.#opening = undefined;
    if (text) await this.connection.query({ text });
  }

  async complete<T>(work: (session: SqlSession) => Promise<T>, commit: Commit): Promise<T> {
    const result = await work(this);
    await commit(async (closing) => {
      if (closing) await this.connection.commit(this.#afterOpening(closing));
      this.connection.release();
    });
    return result;
  }

  abandon(): Promise<unknown> {
    return this.connection.abandon();
  }

  #afterOpening(sql: string): string {
    const opening = this.#opening;
    this.#opening = undefined;
    return opening ? `${opening}; ${sql}` : sql;
  }

  async #query(sql: string, values: readonly unknown[] | undefined): Promise<pg.QueryResult> {
    if (values && this.#opening) await this.begin();
    const text = this.#afterOpening(sql);
    const name = values && this.#names?.of(text);
    return this.connection.query({ name, text, values, rowMode: 'array', types });
  }
}
