import { type BackRepoError, type Json, StageError } from '@stagekit/core';
import {
  type DBSchema,
  deleteDB,
  type IDBPDatabase,
  type IDBPTransaction,
  openDB,
  type StoreNames,
} from 'idb';
import { checkName, explained, failure, inTime, sentence } from './failures.js';

/** What a database is for. It is settled when the database is made. */
export type Purpose = 'local' | 'backRepo';

/** The object stores. A working copy has `entries`, and a back repo has `log` and `deltas`. */
interface Stores extends DBSchema {
  meta: { key: string; value: unknown };
  rows: { key: [model: string, bucket: number]; value: string };
  entries: { key: string; value: Json };
  log: { key: number; value: unknown };
  deltas: { key: number; value: unknown };
}

/** The stores that a transaction uses. */
export type Names = StoreNames<Stores>[];

/** A transaction that only reads. */
export type Reading = IDBPTransaction<Stores, Names, 'readonly' | 'readwrite'>;
/** A transaction that writes. */
export type Writing = IDBPTransaction<Stores, Names, 'readwrite'>;

const LAYOUT = 1;
const STORES: Record<Purpose, Names> = {
  local: ['meta', 'rows', 'entries'],
  backRepo: ['meta', 'rows', 'log', 'deltas'],
};

/**
 * A connection to a database, with the lock and the channel that its users share. It gives way to
 * whoever deletes or upgrades the database. From then on every call fails and says why: it never
 * connects again, since that would bring back what a user has had deleted.
 */
export class Database {
  readonly name: string;
  readonly #connection: IDBPDatabase<Stores>;
  readonly #channel: BroadcastChannel;
  readonly #ended = new AbortController();

  /** Whether there is such a database. Where the browser cannot tell, it is taken that there is. */
  static async exists(name: string): Promise<boolean> {
    const all = await globalThis.indexedDB?.databases?.().catch(() => undefined);
    return all?.some((one) => one.name === name) ?? true;
  }

  /** Connects, and makes the database if there is none. */
  static async open(name: string, purpose: Purpose): Promise<Database> {
    if (!globalThis.indexedDB) throw failure(name, 'cannot be opened: there is no IndexedDB here.');
    if (!globalThis.navigator?.locks) {
      throw failure(name, 'needs Web Locks, which a page has only on https: or localhost.');
    }
    let opening: Promise<IDBPDatabase<Stores>> | undefined;
    try {
      opening = openDB<Stores>(name, LAYOUT, {
        upgrade(made) {
          for (const store of STORES[purpose]) made.createObjectStore(store);
        },
      });
      const connection = await inTime(
        name,
        opening,
        'did not open. Another tab may be blocking it.',
      );
      const has = (store: Names[number]) => connection.objectStoreNames.contains(store);
      const made = (['local', 'backRepo'] as const).find((one) => STORES[one].every(has));
      if (!made) {
        throw failure(name, 'belongs to another program. Choose another name.');
      }
      if (made !== purpose) {
        const problem = `is used as \`${made}\`, so \`${purpose}\` needs another name.`;
        throw new StageError('USAGE', sentence(name, problem));
      }
      return new Database(name, connection);
    } catch (error) {
      opening?.then(
        (connection) => connection.close(),
        () => {},
      );
      throw explained(name, error);
    }
  }

  private constructor(name: string, connection: IDBPDatabase<Stores>) {
    this.name = name;
    this.#connection = connection;
    this.#channel = new BroadcastChannel(`stagekit:${name}`);
    const lose = (how: string) => this.#end(failure(name, `was ${how} while it was open.`));
    connection.addEventListener('versionchange', ({ newVersion }) =>
      lose(newVersion === null ? 'deleted' : 'upgraded by another page'),
    );
    connection.addEventListener('close', () => lose('cleared or closed by the browser'));
  }

  /** Runs `work` on one moment of these stores. It may await only its own requests. */
  read<T>(stores: Names, work: (transaction: Reading) => Promise<T>): Promise<T> {
    return this.#explaining(async () => {
      const transaction = this.#connection.transaction(stores);
      return (await Promise.all([work(transaction), transaction.done]))[0];
    });
  }

  /**
   * Stores all that `work` writes, and flushes it to the device. If `work` throws or gives `false`,
   * it stores nothing. `work` may await only its own requests.
   */
  write(stores: Names, work: (transaction: Writing) => Promise<boolean>): Promise<boolean> {
    return this.#explaining(async () => {
      const transaction = this.#connection.transaction(stores, 'readwrite', {
        durability: 'strict',
      });
      const { done } = transaction;
      done.catch(() => {});
      const abort = () => {
        try {
          transaction.abort();
        } catch {
          // The browser has aborted it already.
        }
      };
      try {
        if (!(await work(transaction))) {
          abort();
          return false;
        }
        // Left to itself, the browser would first report on every request.
        transaction.commit();
        await done;
        return true;
      } catch (error) {
        const cause = transaction.error ?? error;
        abort();
        throw cause;
      }
    });
  }

  /** Runs `work` while no other holder does, but for those that share. Its errors pass through. */
  async lock<T>(work: () => Promise<T>, mode: LockMode = 'exclusive'): Promise<T> {
    let isHeld = false;
    try {
      return await navigator.locks.request(
        `stagekit:${this.name}`,
        { mode, signal: this.#ended.signal },
        () => {
          isHeld = true;
          return work();
        },
      );
    } catch (error) {
      throw isHeld ? error : explained(this.name, error);
    }
  }

  /** Tells the subscribers of every other connection that something was written. */
  announce(): void {
    if (!this.#ended.signal.aborted) this.#channel.postMessage(null);
  }

  /** Calls `notify` when another connection announces a write. */
  subscribe(notify: () => void): () => void {
    const listener = () => notify();
    this.#channel.addEventListener('message', listener);
    return () => this.#channel.removeEventListener('message', listener);
  }

  /** Transactions that have begun still finish. */
  close(): void {
    this.#end(failure(this.name, 'is closed.'));
  }

  #end(reason: BackRepoError): void {
    this.#ended.abort(reason);
    this.#connection.close();
    this.#channel.close();
  }

  async #explaining<T>(work: () => Promise<T>): Promise<T> {
    const { signal } = this.#ended;
    try {
      return await work();
    } catch (error) {
      throw explained(this.name, signal.reason ?? error);
    }
  }
}

/**
 * Deletes what `indexedDb(name)` has stored, unsent edits included, as at sign-out. Stages that have
 * it open, in any tab, can no longer write to it.
 */
export async function deleteIndexedDb(name: string): Promise<void> {
  checkName(name);
  try {
    await inTime(name, deleteDB(name), 'is held open by another tab. It goes when that closes.');
  } catch (error) {
    throw explained(name, error);
  }
}
