import type { Stage, Unsubscribe } from '@stagekit/core';
import { type Heard, listen, MOST_EVENTS, type Subscription } from '../../src/shared/listen.js';
import { HOST_PATH } from '../../src/shared/protocol.js';
import { Store } from './store.js';

/** A line of the log. */
export interface Entry extends Heard {
  readonly key: number;
  readonly source: 'page' | 'program';
}

/** The latest events, newest first. It goes on listening while other views are shown. */
export class EventLog {
  readonly entries = new Store<readonly Entry[]>([]);
  readonly paused = new Store(false);
  subscription: Subscription = { event: 'update', selector: '' };
  #stop: Unsubscribe;
  #program: EventSource | undefined;
  #keys = 0;

  constructor(
    private readonly stage: Stage,
    private readonly attached: boolean,
  ) {
    this.#stop = this.#listen(this.subscription);
  }

  /**
   * Listens for something else, or throws and leaves things as they were. A program pays for being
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
    if (isSame && this.#program) return;
    this.#program?.close();
    this.#program = new EventSource(
      `${HOST_PATH}/events?${new URLSearchParams({ ...subscription })}`,
    );
    this.#program.onmessage = ({ data }) =>
      this.#add(JSON.parse(data), this.attached ? 'program' : 'page');
  }

  #listen(subscription: Subscription): Unsubscribe {
    // The page holds a part of the data, so others' commits are heard at the host.
    const isNews = ({ origin }: Heard): boolean =>
      origin !== 'load' && (!this.#program || origin !== 'remote');
    return listen(this.stage, subscription, (batch) => this.#add(batch.filter(isNews), 'page'));
  }

  #add(batch: readonly Heard[], source: Entry['source']): void {
    if (this.paused.value) return;
    const entries = batch.map((heard) => ({ ...heard, source, key: this.#keys++ })).reverse();
    this.entries.set([...entries, ...this.entries.value].slice(0, MOST_EVENTS));
  }
}
