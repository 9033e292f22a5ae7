import { isPassing } from '../problems.js';
import type { Landed } from './land.js';

const MOST_KEPT = 10_000;

type Verdict = Promise<Landed | 'stale'>;

/**
 * Gives the copies of a request one verdict. The history remembers a commit that landed, but not one
 * that was turned down, whose late copy could otherwise land once the obstacle had gone.
 */
export class Verdicts {
  readonly #byKey = new Map<string, Verdict>();

  once(key: string, judge: () => Verdict): Verdict {
    const known = this.#byKey.get(key);
    if (known) return known;
    const verdict = judge();
    this.#byKey.set(key, verdict);
    if (this.#byKey.size > MOST_KEPT) this.#byKey.delete(this.#byKey.keys().next().value as string);
    verdict.then(
      (found) => found === 'stale' || this.#byKey.delete(key),
      (error) => isPassing(error) && this.#byKey.delete(key),
    );
    return verdict;
  }
}
