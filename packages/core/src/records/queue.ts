/** Runs asynchronous work one piece at a time, in order. */
export class Queue {
  readonly #waiting = new Set<() => void>();
  #taken = false;

  /** With nothing ahead, `work` starts before this returns, so a commit takes the state of now. */
  async run<T>(work: () => Promise<T>): Promise<T> {
    if (this.#taken) await new Promise<void>((resolve) => this.#waiting.add(resolve));
    this.#taken = true;
    try {
      return await work();
    } finally {
      const [next] = this.#waiting;
      if (next && this.#waiting.delete(next)) next();
      else this.#taken = false;
    }
  }
}
