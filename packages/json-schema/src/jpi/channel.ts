import { model, observe, StageError, t, type Unsubscribe } from '@stagekit/core';

/** What a listener is given. Array events have `result` in place of `oldValue` and `newValue`. */
export interface JpiEvent {
  readonly event: string;
  /** The last segment of `path`. */
  readonly key: string;
  /** Dotted, from the root, without indexes: `'comments.title'`. */
  readonly path: string;
  /** The object that has `key`, or the array itself. */
  readonly context: object;
  readonly oldValue?: unknown;
  readonly newValue?: unknown;
  readonly result?: {
    readonly value: unknown;
    readonly added?: unknown[];
    readonly removed?: unknown[];
    readonly index?: number;
    readonly oldValue?: unknown;
  };
}

export type Selector = string | RegExp | undefined;
export type Listener = (event: JpiEvent) => void;

interface Subscription {
  readonly event: string;
  readonly selector: Selector;
  readonly listener: Listener;
}

const Counter = model('JpiEvents', { serial: t.int().default(0) });

/** Unlike `instanceof`, this knows a RegExp of another realm. */
const isRegExp = (value: unknown): value is RegExp =>
  Object.prototype.toString.call(value) === '[object RegExp]';

function matches(selector: Selector, path: string): boolean {
  // Unlike test, search does not remember where a /g pattern stopped.
  return isRegExp(selector) ? path.search(selector) >= 0 : !selector || selector === path;
}

/**
 * Sends a jpi model's events through core's, which keep them in order, isolate listeners that throw
 * and stop loops. The data cannot live in an instance: jpi programs store any value by identity,
 * where a field validates and copies. So each event is a change to a counter.
 */
export class Channel {
  readonly #counter = new Counter();
  readonly #waiting = new Map<number, [name: string, JpiEvent]>();
  readonly #subscriptions = new Map<Subscription, Unsubscribe>();
  #current: [name: string, JpiEvent] | undefined;

  /** `root` is the `this` of listeners. */
  constructor(private readonly root: object) {
    observe(this.#counter).on('change', 'serial', ({ newValue }) => {
      this.#current = this.#waiting.get(newValue);
      this.#waiting.delete(newValue);
      const [name, payload] = this.#current ?? [];
      if (!payload || name === 'update') return;
      this.#send('update', { ...payload, event: name === 'change' ? 'update' : payload.event });
    });
  }

  /** Tells the listeners of the payload's event, and then those of `update`. */
  emit(payload: JpiEvent): void {
    this.#send(payload.event, payload);
  }

  on(event: string, selector: Selector, listener: Listener): Unsubscribe {
    if (typeof listener !== 'function') {
      throw new StageError('USAGE', 'on takes an event, a selector if you like, and a function.');
    }
    if (!['change', 'update', 'set'].includes(event) && !Object.hasOwn(Array.prototype, event)) {
      throw new StageError(
        'USAGE',
        `There is no event "${String(event)}". There are change, update, and an array's methods.`,
      );
    }
    if (selector && typeof selector !== 'string' && !isRegExp(selector)) {
      throw new StageError('USAGE', 'The selector of on is a path or a RegExp.');
    }
    const stop = observe(this.#counter).on('change', 'serial', () => {
      const [name, payload] = this.#current ?? [];
      if (payload && name === event && matches(selector, payload.path)) {
        listener.call(this.root, payload);
      }
    });
    const subscription = { event, selector, listener };
    const unsubscribe = (): void => {
      this.#subscriptions.delete(subscription);
      stop();
    };
    this.#subscriptions.set(subscription, unsubscribe);
    return unsubscribe;
  }

  off(event: string, selector: Selector, listener: Listener): void {
    for (const [other, unsubscribe] of this.#subscriptions) {
      const isSame = other.event === event && String(other.selector) === String(selector);
      if (isSame && other.listener === listener) unsubscribe();
    }
  }

  #send(name: string, payload: JpiEvent): void {
    const serial = this.#counter.serial + 1;
    this.#waiting.set(serial, [name, payload]);
    this.#counter.serial = serial;
  }
}
