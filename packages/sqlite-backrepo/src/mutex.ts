/** The longest wait that a timer can count, in milliseconds. */
export const LONGEST_TIMER = 2 ** 31 - 1;

/** Lets in one holder at a time, in the order that they asked. */
export class Mutex {
  readonly #waiting = new Set<() => void>();
  readonly #timeout: number;
  readonly #expired: () => Error;
  #held = false;

  constructor(timeout: number, expired: () => Error) {
    this.#timeout = Math.min(timeout, LONGEST_TIMER);
    this.#expired = expired;
  }

  get isHeld(): boolean {
    return this.#held;
  }

  /** Takes the mutex. It gives a promise only if there is a wait. */
  acquire(): Promise<void> | undefined {
    if (!this.#held) {
      this.#held = true;
      return undefined;
    }
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.#waiting.delete(admit);
        reject(this.#expired());
      }, this.#timeout);
      const admit = (): void => {
        clearTimeout(timer);
        resolve();
      };
      this.#waiting.add(admit);
    });
  }

  release(): void {
    const [next] = this.#waiting;
    if (next) {
      this.#waiting.delete(next);
      next();
    } else this.#held = false;
  }
}
