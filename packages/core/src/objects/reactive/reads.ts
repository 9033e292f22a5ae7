import type { Dispatcher } from '../../state/dispatcher.js';
import { Reader, type Signals, tracking, withReader } from '../../state/signals.js';

/** A reader that holds on to its sources, and is held by them only while it is `listening`. */
class Recorder extends Reader {
  readonly seen = new Map<Signals, { version: number; readonly keys: Set<unknown> }>();
  listening = false;

  override dependOn(signals: Signals, key: unknown): void {
    const entry = this.seen.get(signals) ?? { version: signals.version, keys: new Set() };
    this.seen.set(signals, entry);
    entry.keys.add(key);
    if (this.listening) super.dependOn(signals, key);
  }
}

/**
 * Notes what is read from stages, apart from listening to it. A render that is thrown away thus
 * leaves nothing behind, and one that is kept can tell whether it has missed a change.
 */
export class Reads {
  readonly #recorder = new Recorder((dispatcher: Dispatcher) => {
    this.#changed = true;
    if (this.#listener) dispatcher.schedule(this.#listener);
  });
  #listener: (() => void) | undefined;
  #changed = false;

  /** Whether some `run`, `watch` or live query is noting reads just now. */
  static get active(): boolean {
    return tracking.reader !== undefined;
  }

  /** Whether anything that was read has changed. While nobody listens, it errs toward yes. */
  get changed(): boolean {
    if (this.#changed || this.#recorder.listening) return this.#changed;
    for (const [signals, { version }] of this.#recorder.seen) {
      if (signals.version !== version) this.#changed = true;
    }
    return this.#changed;
  }

  /** Runs `read`, and adds what it touches to what has been noted. */
  run<T>(read: () => T): T {
    return withReader(this.#recorder, read);
  }

  /** Calls `listener` after each operation that changes what was or will be noted, until `stop`. */
  listen(listener: () => void): void {
    const recorder = this.#recorder;
    this.#changed = this.changed;
    this.#listener = listener;
    recorder.listening = true;
    for (const [signals, { keys }] of recorder.seen) {
      for (const key of keys) recorder.dependOn(signals, key);
    }
  }

  stop(): void {
    const recorder = this.#recorder;
    if (!recorder.listening) return;
    recorder.listening = false;
    recorder.release();
    for (const [signals, entry] of recorder.seen) entry.version = signals.version;
  }
}
