import type { Stage, Unsubscribe } from '@stagekit/core';
import { type Heard, listen, MOST_EVENTS, type Subscription } from '../../src/shared/listen.js';
import { hostUrl } from './host.js';
import { Store } from './store.js';

/** A line of the log. */
export interface Entry extends Heard {
  readonly key: number;
  readonly source: 'page' | 'program';
}

const POLL_MS = 400;
const RETRY_MS = 3000;

/** The latest events, newest first. It goes on listening while other views are shown. */
export class EventLog {
  readonly entries = new Store<readonly Entry[]>([]);
  readonly paused = new Store(false);
  subscription: Subscription = { event: 'update', selector: '' };
  readonly #reader = crypto.randomUUID();
  #stop: Unsubscribe;
  #polling: AbortController | undefined;
  #keys = 0;

  constructor(private readonly stage: Stage) {
    this.#stop = this.#listen(this.subscription);
  }

  /**
   * Listens for something else, or throws and leaves things as they were. The host pays for being
   * listened to, so that starts only here.
   */
  follow(subscription: Subscription): void {
    const isSame = JSON.stringify(subscription) === JSON.stringify(this.subscription);
    if (!isSame) {
      const stop = this.#listen(subscription);
      this.#stop();
      this.#stop = stop;
      this.subscription = subscription;
      this.entries.set([]);
    }
    if (isSame && this.#polling) return;
    this.#polling?.abort();
    this.#polling = new AbortController();
    void this.#poll(subscription, this.#polling.signal);
  }

  /** A stream would hold one of the six connections that a browser allows all its tabs together. */
  async #poll(subscription: Subscription, signal: AbortSignal): Promise<void> {
    const url = hostUrl('events', { ...subscription, reader: this.#reader });
    while (!signal.aborted) {
      // A host that is away is reported by the connection's banner.
      const batch: Heard[] | undefined = await fetch(url, { signal })
        .then((response) => (response.ok ? response.json() : undefined))
        .catch(() => undefined);
      if (batch) this.#add(batch, 'program');
      await new Promise((resolve) => setTimeout(resolve, batch ? POLL_MS : RETRY_MS));
    }
  }

  /** Stops listening at the host, until the next `follow`. */
  rest(): void {
    this.#polling?.abort();
    this.#polling = undefined;
  }

  #listen(subscription: Subscription): Unsubscribe {
    // The host tells of other writers' commits, also of those to instances that the page lacks.
    const isNews = ({ origin }: Heard): boolean => !this.#polling || origin !== 'remote';
    return listen(this.stage, subscription, (batch) => this.#add(batch.filter(isNews), 'page'));
  }

  #add(batch: readonly Heard[], source: Entry['source']): void {
    if (this.paused.value || batch.length === 0) return;
    const entries = batch.map((heard) => ({ ...heard, source, key: this.#keys++ })).reverse();
    this.entries.set([...entries, ...this.entries.value].slice(0, MOST_EVENTS));
  }
}
