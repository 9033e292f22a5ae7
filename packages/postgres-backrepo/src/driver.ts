import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import type { ModelDescription } from '@stagekit/core';
import { BackRepoError } from '@stagekit/core';
import type { SqlDriver, SqlSession, TransactionMode } from '@stagekit/sql-backrepo';
import type { Dialect } from 'kysely';
import type pg from 'pg';
import { Connection } from './connection.js';
import { isTransient, unsettledError } from './failures.js';
import { HeldLock } from './held-lock.js';
import { kyselyDialect } from './kysely-dialect.js';
import { PipelinedTransaction } from './pipelined-transaction.js';
import { createPool } from './pool.js';
import type { PostgresPool } from './pool-types.js';
import { type Kind, type Protocol, protocolFor } from './protocol.js';
import type { Settings } from './settings.js';
import { StatementNames } from './statement-names.js';
import { SerialTransaction, type Transaction } from './transaction.js';
import { watch } from './watch.js';

const LONGEST_PAUSE_MS = 250;

/** Whether statements travel together, or each waits for the answer to the one before. */
type Pace = 'pipelined' | 'serial';

/** An error with the transaction that met it, which knows whether trying again may help. */
class FailedAttempt {
  constructor(
    readonly error: unknown,
    readonly transaction: Transaction | undefined,
  ) {}
}

async function attempt<T>(
  transaction: Transaction,
  work: (transaction: Transaction) => Promise<T>,
): Promise<T> {
  try {
    return await work(transaction);
  } catch (error) {
    throw new FailedAttempt(error, transaction);
  }
}

/**
 * Runs transactions on a pool, and runs them again when their connection is lost.
 *
 * | State  | Where a transaction runs                                                         |
 * | ------ | -------------------------------------------------------------------------------- |
 * | closed | nowhere, since there is no pool                                                  |
 * | open   | on a connection of its own, which goes back to the pool with nothing changed     |
 * | locked | in the transaction that `lock` keeps open, until a write or a failure ends that  |
 *
 * - Every write holds the writers' advisory lock from its start until its commit is visible.
 * - A write whose commit went unanswered is in doubt until a later attempt has looked. If none can
 *   look in time, the error says that the outcome is unknown.
 */
export class PostgresDriver implements SqlDriver {
  readonly label: string;
  readonly readOnly: boolean;
  readonly kysely: Dialect;
  readonly #settings: Settings;
  readonly #protocol: Protocol;
  readonly #watches = new Set<() => void>();
  #opened: PostgresPool | undefined;
  #owned: pg.Pool | undefined;
  #held: HeldLock | undefined;
  #names: StatementNames | undefined;
  #hasTables = false;
  #canPipeline = false;
  #hasDays = false;

  constructor(settings: Settings) {
    this.label = settings.label;
    this.kysely = kyselyDialect(
      () => new Connection(this.#pool, settings),
      settings,
      () => this.#hasDays,
    );
    this.readOnly = settings.readOnly;
    this.#settings = settings;
    this.#protocol = protocolFor(settings);
  }

  get #pool(): PostgresPool {
    if (this.#opened) return this.#opened;
    throw new BackRepoError(`${this.label} is not open. Give the back repo to Stage.open first.`);
  }

  /** It tries only once, so that a wrong URL is reported at once. */
  async connect(): Promise<void> {
    const { source, timeout } = this.#settings;
    if (typeof source === 'string') this.#owned = createPool(source, timeout);
    this.#opened = this.#owned ?? (source as PostgresPool);
    const probe = this.#start('peek', 'serial');
    try {
      const [[encoding, hasTables, processId] = []] = await probe.rows(
        `select current_setting('server_encoding'), to_regclass('_stagekit_meta') is not null,
          pg_backend_pid()`,
      );
      this.#hasTables = hasTables === true;
      // Prepared statements stay on a connection, so they are only for those that nobody else uses.
      const isPrivate = this.#owned && processId === probe.connection.processId;
      this.#names = isPrivate ? new StatementNames() : undefined;
      this.#canPipeline = probe.connection.canPipeline;
      if (encoding !== 'UTF8') {
        throw new BackRepoError(
          `${this.label} has the encoding ${encoding}, which cannot hold all text. Use a database ` +
            "that was created with encoding 'UTF8'.",
        );
      }
      probe.connection.release();
    } catch (error) {
      probe.connection.release();
      await this.close();
      throw error;
    }
  }

  /** There are no lasting settings. From here on the tables exist, or are about to be made. */
  serve(schema: readonly ModelDescription[]): void {
    this.#hasDays = schema.some(({ fields }) => fields.some(({ kind }) => kind === 'day'));
  }

  async adopt(): Promise<void> {
    this.#hasTables = true;
  }

  transaction<T>(mode: TransactionMode, work: (session: SqlSession) => Promise<T>): Promise<T> {
    const writes = mode === 'write' || mode === 'migrate';
    const kind = mode === 'read' && !this.#hasTables ? 'inspect' : mode;
    const complete = (transaction: Transaction): Promise<T> =>
      transaction.complete(work, async (close) => {
        const { closing } = this.#protocol[kind];
        try {
          await close(transaction.hasWritten ? this.#protocol.notifyingCommit : closing);
        } catch (error) {
          // What was read stands, and a copy has by now stored it elsewhere.
          if (writes) throw error;
          transaction.connection.isInDoubt = false;
        }
      });
    return this.#withRetries(async (pace) => {
      // A migration needs its own opening, so it waits for the lock as anyone would.
      const held = mode === 'migrate' ? undefined : this.#held;
      const inLock = writes ? complete : work;
      const done = held && (await held.use((open) => attempt(open, inLock), { ends: writes }));
      return done ? done.result : this.#orRollBack(this.#start(kind, pace), complete);
    });
  }

  async lock<T>(work: () => Promise<T>): Promise<T> {
    const held = await this.#withRetries((pace) =>
      this.#orRollBack(this.#start('write', pace), async (transaction) => {
        await transaction.begin();
        return new HeldLock(transaction);
      }),
    );
    this.#held = held;
    try {
      return await work();
    } finally {
      if (this.#held === held) this.#held = undefined;
      await held.release();
    }
  }

  awaitGroup(): Promise<void> {
    return setImmediate();
  }

  subscribe(notify: () => void): () => void {
    const stop = watch(this.#pool, this.#settings, notify);
    this.#watches.add(stop);
    return () => {
      if (this.#watches.delete(stop)) stop();
    };
  }

  async close(): Promise<void> {
    const owned = this.#owned;
    this.#opened = undefined;
    this.#owned = undefined;
    for (const stop of this.#watches) stop();
    this.#watches.clear();
    await this.#held?.release();
    await owned?.end();
  }

  #start(kind: Kind, pace: Pace): Transaction {
    const connection = new Connection(this.#pool, this.#settings);
    // A migration changes the types that a prepared statement would go on expecting.
    const names = kind === 'migrate' ? undefined : this.#names;
    const { opening } = this.#protocol[kind];
    return pace === 'pipelined' && (kind === 'read' || kind === 'write')
      ? new PipelinedTransaction(connection, opening, names)
      : new SerialTransaction(connection, opening, names);
  }

  async #orRollBack<T>(
    transaction: Transaction,
    work: (transaction: Transaction) => Promise<T>,
  ): Promise<T> {
    try {
      return await attempt(transaction, work);
    } catch (error) {
      await transaction.abandon();
      throw error;
    }
  }

  /**
   * Repeats an attempt whose failure may pass, or whose commit is in doubt. A repeated write first
   * waits for the writers' lock, so by the time that it looks, the one before has either landed or
   * never will. If it goes on to write, it found that it had not.
   */
  async #withRetries<T>(run: (pace: Pace) => Promise<T>): Promise<T> {
    let deadline: number | undefined;
    let isInDoubt = false;
    let pace: Pace = this.#canPipeline ? 'pipelined' : 'serial';
    for (let tries = 0; ; tries++) {
      try {
        return await run(pace);
      } catch (thrown) {
        const { error, transaction: used } =
          thrown instanceof FailedAttempt ? thrown : new FailedAttempt(thrown, undefined);
        const failure = used?.connection.failure;
        const isUnanswered = used?.connection.isInDoubt === true;
        const mayPass = isUnanswered || isTransient(failure);
        isInDoubt = isUnanswered || (isInDoubt && !used?.hasWritten);
        if (pace === 'pipelined' && used?.needsSerialRun) {
          pace = 'serial';
          continue;
        }
        deadline ??= performance.now() + this.#settings.timeout;
        if (!mayPass || performance.now() >= deadline) {
          const couldNotLook = !used || failure !== undefined;
          throw isInDoubt && couldNotLook ? unsettledError(this.label, error) : error;
        }
        await sleep(Math.random() * Math.min(2 ** tries, LONGEST_PAUSE_MS));
      }
    }
  }
}
