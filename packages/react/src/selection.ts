import { bindingKit, snapshot } from '@stagekit/core';
import { copyOf } from './copy.js';
import { fetchBehind, suspending } from './suspending.js';
import { unwrap, type View } from './view.js';
import { ViewCache } from './view-cache.js';

const { isInstance, Reads } = bindingKit;

/** Whether an instance in a result is followed by the fields read from it, or by all of them. */
export type Follow = 'read' | 'whole';

/** What one use of a hook keeps from one `read` function to the next. */
export class Memory {
  readonly views = new ViewCache();
  value: unknown;
}

/** The result of one `read` function, as a store for `useSyncExternalStore`. */
export class Selection<T> {
  #reads: bindingKit.Reads | undefined;
  #input: T | undefined;
  #value: T | undefined;
  #roots: View[] = [];
  /** The version of the views that `#value` was made from, or -1 if it has to be made again. */
  #version = -1;
  #listener: (() => void) | undefined;
  #asked = 0;
  #renderDue = false;
  /** Whether a fetch that `read` had to wait for has ended since. */
  #isBehind = false;

  constructor(
    private readonly read: () => T,
    private readonly follow: Follow,
    private readonly memory: Memory,
  ) {}

  readonly get = (): T => {
    const { views } = this.memory;
    this.#asked++;
    this.#renderDue = false;
    if (this.#version < 0 || this.#isBehind || this.#reads?.changed) this.#readAgain();
    if (this.#version !== views.version) {
      this.#roots = [];
      this.#value = copyOf(this.#input, this.#value ?? this.memory.value, this.#present);
      this.#version = views.version;
      this.memory.value = this.#value;
    }
    return this.#value as T;
  };

  readonly subscribe = (listener: () => void): (() => void) => {
    const { views } = this.memory;
    this.#listener = listener;
    this.#reads?.listen(this.#notify);
    views.listen(this.#notify);
    if (this.#reads?.changed) this.#notify();
    return () => {
      this.#listener = undefined;
      this.#reads?.stop();
      views.stop();
    };
  };

  /** Stops following instances that the result no longer leads to. */
  prune(): void {
    this.memory.views.retain(this.#roots);
  }

  #readAgain(): void {
    const version = this.#version;
    this.#version = -1;
    this.#isBehind = false;
    this.#reads?.stop();
    this.#reads = new Reads();
    if (this.#listener) this.#reads.listen(this.#notify);
    let input = this.#input;
    try {
      input = this.#reads.run(this.read);
    } catch (error) {
      const loading = fetchBehind(error);
      if (!loading || version < 0) throw suspending(error);
      // What is on the screen stays there until the rest has come.
      const retry = (): void => {
        this.#isBehind = true;
        this.#notify();
      };
      loading.then(retry, retry);
    }
    if (input === this.#input && Object.isFrozen(input)) this.#version = version;
    this.#input = input;
  }

  readonly #present = (leaf: unknown): unknown => {
    if (!isInstance(leaf)) return leaf;
    const view = this.memory.views.viewOf(unwrap(leaf));
    // A ref to an instance that is not here has only its id.
    if (this.follow === 'whole' && Object.keys(view.target).length > 1)
      view.reads.run(() => snapshot(leaf));
    this.#roots.push(view);
    return view.face;
  };

  /** A new list is sure to be rendered, so a run of edits need not copy it after each one. */
  readonly #notify = (): void => {
    if (this.#renderDue) return;
    const before = this.#value;
    const asked = this.#asked;
    this.#listener?.();
    // React asks once to compare. If it asked again, it has rendered already.
    const waits = this.#asked === asked + 1;
    this.#renderDue = waits && Array.isArray(this.#value) && this.#value !== before;
  };
}
