import type { Cell } from './cell.js';
import type { Dispatcher } from './dispatcher.js';

/** The key for "any field of this instance" and "any change on this stage". */
export const ANY_FIELD = -1;

/** Something that is worked out from a stage, and must hear when what it read changes. */
export class Reader {
  readonly #sources: [Signals, unknown][] = [];

  /** Reads of the cell `own` are not tracked, for a reader that hears of them another way. */
  constructor(
    readonly invalidate: (dispatcher: Dispatcher) => void,
    readonly own?: Cell,
  ) {}

  get hasSources(): boolean {
    return this.#sources.length > 0;
  }

  /** Runs `read`, and from now on depends on what it touched. */
  run<T>(read: () => T): T {
    this.release();
    return withReader(this, read);
  }

  dependOn(signals: Signals, key: unknown): void {
    if (signals.add(key, this)) this.#sources.push([signals, key]);
  }

  release(): void {
    for (const [signals, key] of this.#sources) signals.forget(key, this);
    this.#sources.length = 0;
  }
}

/** Who is reading just now. */
export const tracking: { reader: Reader | undefined } = { reader: undefined };

export function withReader<T>(reader: Reader | undefined, read: () => T): T {
  const outer = tracking.reader;
  tracking.reader = reader;
  try {
    return read();
  } finally {
    tracking.reader = outer;
  }
}

/** The readers of the parts of one thing, by key. */
export class Signals {
  /** Moves when any part changes, for those who read without listening. */
  version = 0;
  #readers: Map<unknown, Set<Reader>> | undefined;

  track(key: unknown): void {
    tracking.reader?.dependOn(this, key);
  }

  /** Says whether the reader is new to this key. */
  add(key: unknown, reader: Reader): boolean {
    this.#readers ??= new Map();
    const readers = this.#readers.get(key) ?? new Set();
    if (readers.has(reader)) return false;
    this.#readers.set(key, readers.add(reader));
    return true;
  }

  fire(key: unknown, dispatcher: Dispatcher): void {
    this.version++;
    const readers = this.#readers?.get(key);
    if (readers) for (const reader of readers) reader.invalidate(dispatcher);
  }

  forget(key: unknown, reader: Reader): void {
    const readers = this.#readers?.get(key);
    readers?.delete(reader);
    if (readers?.size === 0) this.#readers?.delete(key);
    if (this.#readers?.size === 0) this.#readers = undefined;
  }
}

/** Notes a read of one slot. The id's slot stands for whether the instance is staged. */
export function trackCell(cell: Cell, slot: number): void {
  if (!tracking.reader || tracking.reader.own === cell) return;
  const extras = cell.withExtras();
  extras.signals ??= new Signals();
  extras.signals.track(slot);
}
