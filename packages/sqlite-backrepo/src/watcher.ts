/** Tells subscribers when the file may have changed. It polls only while there are any. */
export class Watcher {
  readonly #subscribers = new Set<{ readonly notify: () => void }>();
  readonly #interval: number;
  readonly #readVersion: () => unknown;
  #timer: NodeJS.Timeout | undefined;
  #version: unknown;

  /** `readVersion` gives a value that changes when another connection has committed. */
  constructor(interval: number, readVersion: () => unknown) {
    this.#interval = interval;
    this.#readVersion = readVersion;
  }

  subscribe(notify: () => void): () => void {
    const subscriber = { notify };
    this.#subscribers.add(subscriber);
    this.#timer ??= setInterval(() => this.#poll(), this.#interval);
    return () => {
      this.#subscribers.delete(subscriber);
      if (this.#subscribers.size === 0) this.stop();
    };
  }

  announce(): void {
    for (const { notify } of this.#subscribers) queueMicrotask(notify);
  }

  stop(): void {
    clearInterval(this.#timer);
    this.#subscribers.clear();
    this.#timer = undefined;
    // The next first look then announces, in case of a commit just before subscribing.
    this.#version = undefined;
  }

  #poll(): void {
    let version: unknown;
    try {
      version = this.#readVersion();
    } catch (error) {
      // Subscribers pull when told, and so meet and report the failure if it lasts.
      version = String(error);
    }
    if (version === this.#version) return;
    this.#version = version;
    this.announce();
  }
}
