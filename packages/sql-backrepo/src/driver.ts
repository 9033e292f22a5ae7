import type { ModelDescription } from '@stagekit/core';
import type { Dialect } from 'kysely';

/** Runs statements inside one transaction. The same text recurs, so it is worth preparing once. */
export interface SqlSession {
  /** Each row is an array of its columns. The caller keeps the arrays. */
  rows(sql: string, parameters?: readonly unknown[]): Promise<unknown[][]>;
  /** Gives how many rows the statement itself changed. */
  run(sql: string, parameters?: readonly unknown[]): Promise<number>;
  /** The rows of a query, `size` at a time, with other queries in between. By default it is a cursor. */
  batches?(sql: string, parameters: readonly unknown[], size: number): Iterable<unknown[][]>;
  /** Set if statements may be started before earlier ones are answered. They run in that order. */
  readonly pipeline?: SqlPipeline | undefined;
}

/** What saves round trips in a session whose statements travel together. */
export interface SqlPipeline {
  /**
   * Takes a write to send with the next statement or the commit, or says that it will not. If the
   * write changes fewer than `least` rows, nothing is stored, and the work is run again without a
   * pipeline.
   */
  defer(sql: string, parameters: readonly unknown[], least: number): boolean;
  /**
   * Says that the work starts no more statements, so that the commit can go with those that it has
   * started. Once this has resolved, the work may be stored, and must not fail.
   */
  finish(): Promise<void>;
}

/**
 * - `peek`: one statement without parameters that only reads, and so needs no transaction
 * - `read`: statements that all see one snapshot
 * - `write`: the only writer from start to end, and durable once it resolves
 * - `migrate`: as `write`, and it may create and drop tables without setting off cascades
 */
export type TransactionMode = 'peek' | 'read' | 'write' | 'migrate';

/** The connection to one database. It reports every failure as a `StageError`. */
export interface SqlDriver {
  /** How messages name the database. It must hold no password. */
  readonly label: string;
  /** Set if it never writes, so that a database in an earlier format is left in it. */
  readonly readOnly?: boolean;
  /** Serves `backRepo.db`, and compiles all statements. */
  readonly kysely: Dialect;
  /** Connects without changing anything. With `dryRun`, it does not create the database either. */
  connect(options: { readonly dryRun: boolean }): Promise<void>;
  /** Is told the models of the stage that has opened it, which `kysely` may read columns by. */
  serve?(schema: readonly ModelDescription[]): void;
  /** Is told that a partial stage has opened it, which reads the same scattered rows again and again. */
  expectLoads?(): Promise<void>;
  /** Makes lasting settings, once the database is known to be one that may be used. */
  adopt(): Promise<void>;
  /**
   * Commits if `work` resolves, and rolls back if it rejects. It may run `work` again, even after a
   * commit that went unanswered, once that can no longer land. `work` then looks whether it did.
   */
  transaction<T>(mode: TransactionMode, work: (session: SqlSession) => Promise<T>): Promise<T>;
  /** Lets requests that have arrived be handled, so that their commits can share the next write. */
  awaitGroup?(): Promise<unknown>;
  /** Keeps other writers out until `work` settles or has committed a `write` transaction. */
  lock<T>(work: () => Promise<T>): Promise<T>;
  /**
   * Gives the space of deleted rows back to the disk, as far as it can without waiting. It is called
   * outside any transaction, and never rejects.
   */
  reclaim?(): Promise<void>;
  /**
   * Leaves nothing in the database's files but its live rows, or rejects with how to finish that. It is
   * called outside any transaction, and `waits` says whether to wait for other connections.
   */
  wipe?(options: { readonly waits: boolean }): Promise<void>;
  /** Calls `notify` after writes by any connection, until the returned function is called. */
  subscribe(notify: () => void): () => void;
  close(): Promise<void>;
}
