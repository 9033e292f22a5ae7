import type { Delta } from '../changes/deltas.js';
import type { Journal } from './journal.js';

/** The commits that a stage has sent and has had no answer to. One of them may have been stored. */
export class Unanswered {
  readonly byId = new Map<string, readonly Delta[]>();
  #disowned: WeakSet<Delta> | undefined;

  constructor(private readonly journal: Journal) {}

  deltas(): Delta[] {
    return [...this.byId.values()].flat();
  }

  /**
   * Notes a change that was discarded after it was sent. If it is stored all the same, it arrives
   * as anyone's would. Otherwise the stage, which lacks it, would hold its inverse as an edit.
   */
  disown(delta: Delta): void {
    this.#disowned ??= new WeakSet();
    if (this.#disowned.has(delta)) return;
    this.#disowned.add(delta);
    this.journal.onRollback(() => this.#disowned?.delete(delta));
  }

  /** Sorts sent changes by whether the stage still stands by them. */
  split(sent: readonly Delta[]): { kept: readonly Delta[]; disowned: readonly Delta[] } {
    const disowned = this.#disowned;
    if (!disowned) return { kept: sent, disowned: [] };
    return {
      kept: sent.filter((delta) => !disowned.has(delta)),
      disowned: sent.filter((delta) => disowned.has(delta)),
    };
  }
}
