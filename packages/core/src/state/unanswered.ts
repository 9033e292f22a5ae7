import type { Delta } from './delta.js';
import type { Journal } from './journal.js';

/** The commits that a stage has sent and has had no answer to. One of them may have been stored. */
export class Unanswered {
  readonly byId = new Map<string, readonly Delta[]>();
  #discarded: WeakSet<Delta> | undefined;

  constructor(private readonly journal: Journal) {}

  deltas(): Delta[] {
    return [...this.byId.values()].flat();
  }

  /**
   * Notes a change that was discarded after it was sent. If it is stored all the same, it arrives
   * as anyone's would. Otherwise the stage, which lacks it, would hold its inverse as an edit.
   */
  discard(delta: Delta): void {
    this.#discarded ??= new WeakSet();
    if (this.#discarded.has(delta)) return;
    this.#discarded.add(delta);
    this.journal.onRollback(() => this.#discarded?.delete(delta));
  }

  /** Sorts sent changes by whether the stage still stands by them. */
  split(sent: readonly Delta[]): { kept: readonly Delta[]; discarded: readonly Delta[] } {
    const discarded = this.#discarded;
    if (!discarded) return { kept: sent, discarded: [] };
    return {
      kept: sent.filter((delta) => !discarded.has(delta)),
      discarded: sent.filter((delta) => discarded.has(delta)),
    };
  }
}
