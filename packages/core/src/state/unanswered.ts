import type { Commit } from '../records/back-repo.js';
import { type Delta, type Place, placeKey } from './delta.js';
import type { Journal } from './journal.js';

/** The commits that a stage has sent and has had no answer to. Any of them may have been stored, or may yet be. */
export class Unanswered {
  readonly byId = new Map<string, readonly Delta[]>();
  #discarded: WeakSet<Delta> | undefined;

  #answered: Commit | undefined;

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

  /** Notes a commit that has landed, but that only a pull can bring the store up to. */
  answeredLate(commit: Commit, sent: readonly Delta[]): void {
    this.byId.set(commit.id, sent);
    this.#answered = commit;
  }

  /** The commit that was answered late, until it is settled. */
  get answered(): Commit | undefined {
    return this.#answered && this.byId.has(this.#answered.id) ? this.#answered : undefined;
  }

  /** Forgets commits whose changes the store has taken as committed. */
  settle(commits: readonly Commit[]): void {
    for (const { id } of commits) this.byId.delete(id);
    this.#answered = this.answered;
  }

  /** Forgets the commits that can no longer land, and those that the stage has wholly given up. */
  forgetOvertaken(touched: readonly Place[]): void {
    const keys = new Set(touched.map(({ table, id }) => placeKey(table, id)));
    for (const [commit, sent] of this.byId) {
      const isOvertaken = sent.some(({ table, id }) => keys.has(placeKey(table, id)));
      if (isOvertaken || this.split(sent).kept.length === 0) this.byId.delete(commit);
    }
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
