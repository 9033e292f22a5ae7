import type { Stage, Unsubscribe } from '@stagekit/core';
import { type Heard, listen, MOST_EVENTS, type Subscription } from '../shared/listen.js';

interface Feed {
  readonly subscription: string;
  readonly stop: Unsubscribe;
  readonly expiry: NodeJS.Timeout;
  unread: Heard[];
}

/** A tab in the background may run its timers only once a minute. */
const IDLE_MS = 90_000;
const MOST_READERS = 32;

/** A stage's events, kept for each page that polls for them until it stops asking. */
export class EventFeeds {
  /** By reader, the one that asked longest ago first. */
  readonly #feeds = new Map<string, Feed>();

  constructor(private readonly stage: Stage) {}

  /** What has happened since this reader last asked for the same. Of a burst, it gets the last. */
  take(reader: string, subscription: Subscription): Heard[] {
    if (this.#feeds.get(reader)?.subscription !== JSON.stringify(subscription)) this.#end(reader);
    const feed = this.#feeds.get(reader) ?? this.#start(reader, subscription);
    feed.expiry.refresh();
    this.#feeds.delete(reader);
    this.#feeds.set(reader, feed);
    for (const idle of [...this.#feeds.keys()].slice(0, -MOST_READERS)) this.#end(idle);
    return feed.unread.splice(0);
  }

  close(): void {
    for (const reader of [...this.#feeds.keys()]) this.#end(reader);
  }

  #start(reader: string, subscription: Subscription): Feed {
    const feed: Feed = {
      subscription: JSON.stringify(subscription),
      unread: [],
      stop: listen(this.stage, subscription, (batch) => {
        feed.unread = [...feed.unread, ...batch].slice(-MOST_EVENTS);
      }),
      expiry: setTimeout(() => this.#end(reader), IDLE_MS).unref(),
    };
    return feed;
  }

  #end(reader: string): void {
    const feed = this.#feeds.get(reader);
    feed?.stop();
    clearTimeout(feed?.expiry);
    this.#feeds.delete(reader);
  }
}
