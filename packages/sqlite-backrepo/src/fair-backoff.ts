import { setTimeout as sleep } from 'node:timers/promises';

/** A gap this long, in milliseconds, is enough for a waiting writer to get in. */
const GAP = 2;
/** How long a writer may keep taking the lock without a gap: with contention, and with none seen. */
const CONTENDED_SLICE = 15;
const UNCONTENDED_SLICE = 100;
const CONTENTION_REMEMBERED = 1000;

/**
 * SQLite keeps no queue of writers, so one that commits in a loop would shut the others out. Here
 * a busy writer leaves a gap now and then, and those who have waited longest look most often.
 */
export class FairBackoff {
  #sliceStart = 0;
  #lastRelease = -Infinity;
  #lastContention = -Infinity;

  /** Called before taking the write lock. It gives a promise when it is time to leave a gap. */
  yieldIfDue(): Promise<void> | undefined {
    const now = performance.now();
    if (now - this.#lastRelease >= GAP) this.#sliceStart = now;
    const slice =
      now - this.#lastContention < CONTENTION_REMEMBERED ? CONTENDED_SLICE : UNCONTENDED_SLICE;
    if (now - this.#sliceStart < slice) return undefined;
    return sleep(GAP + 1).then(() => {
      this.#sliceStart = performance.now();
    });
  }

  released(): void {
    this.#lastRelease = performance.now();
  }

  /** Waits before the next try at a busy database, having waited this long so far. */
  async wait(waited: number): Promise<void> {
    await sleep(waited > 4 * CONTENDED_SLICE ? 1 : 1 + Math.random() * 5);
    this.#lastContention = performance.now();
    this.#sliceStart = this.#lastContention;
  }
}
