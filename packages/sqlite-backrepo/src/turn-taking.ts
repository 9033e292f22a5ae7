import { setTimeout as sleep } from 'node:timers/promises';

/** A gap this long, in milliseconds, is enough for a waiting writer to get in. */
const GAP = 2;
/** How long a writer may keep taking the lock without a gap: among rivals, and seemingly alone. */
const SHARED_TURN = 15;
const LONE_TURN = 100;
const RIVALS_REMEMBERED = 1000;

/**
 * SQLite keeps no queue of writers, so one that commits in a loop would shut the others out. Here
 * a busy writer leaves a gap now and then, and those who have waited longest look most often.
 */
export class TurnTaking {
  #turnStart = 0;
  #lastRelease = -Infinity;
  #lastRival = -Infinity;

  /** Called before taking the write lock. It gives a promise when it is time to leave a gap. */
  yieldTurn(): Promise<void> | undefined {
    const now = performance.now();
    if (now - this.#lastRelease >= GAP) this.#turnStart = now;
    const turn = now - this.#lastRival < RIVALS_REMEMBERED ? SHARED_TURN : LONE_TURN;
    if (now - this.#turnStart < turn) return undefined;
    return sleep(GAP + 1).then(() => {
      this.#turnStart = performance.now();
    });
  }

  released(): void {
    this.#lastRelease = performance.now();
  }

  /** Waits before the next try at a busy database, having waited this long so far. */
  async backOff(waited: number): Promise<void> {
    await sleep(waited > 4 * SHARED_TURN ? 1 : 1 + Math.random() * 5);
    this.#lastRival = performance.now();
    this.#turnStart = this.#lastRival;
  }
}
