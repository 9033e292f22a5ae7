import type { Transaction } from './transaction.js';

/**
 * The open transaction that holds the writers' lock for a `lock` call. Whatever the back repo does
 * meanwhile is queued on it, and so needs no second connection.
 */
export class HeldLock {
  #transaction: Transaction | undefined;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(transaction: Transaction) {
    this.#transaction = transaction;
  }

  /** Runs `work` after all that was queued before it. It gives `undefined` if the lock has ended by then. */
  use<T>(
    work: (transaction: Transaction) => Promise<T>,
    { ends }: { readonly ends: boolean },
  ): Promise<{ readonly result: T } | undefined> {
    const queued = this.#queue.then(async () => {
      const transaction = this.#transaction;
      if (!transaction) return undefined;
      try {
        return { result: await work(transaction) };
      } finally {
        if (ends || transaction.connection.failure) {
          this.#transaction = undefined;
          await transaction.abandon();
        }
      }
    });
    this.#queue = queued.catch(() => undefined);
    return queued;
  }

  async release(): Promise<void> {
    await this.use(async () => {}, { ends: true });
  }
}
