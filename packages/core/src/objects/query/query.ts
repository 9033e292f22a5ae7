// biome-ignore-all lint/complexity/noArguments: surplus arguments are refused, and have no place in a signature

import { takesAtMost } from '../../schema/arguments.js';
import { brand } from '../../schema/brand.js';

import type { Instance } from '../../schema/model-types.js';
import type { Path } from '../../schema/queries/path.js';
import type { FieldName, FieldValue } from '../../schema/queries/query-types.js';
import type { CheckedPath, PathValue } from '../../schema/queries/typed-paths.js';
import type { Dispatcher } from '../../state/dispatcher.js';

import { Signals } from '../../state/signals.js';
import { type Subscribable, Subscribers, type Unsubscribe } from '../reactive/subscribable.js';
import { type Found, sumOf, valuesOn } from './aggregates.js';
import type { Live } from './live-result.js';
import type { Plan } from './plan.js';

function sameItems(a: readonly unknown[], b: readonly unknown[]): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

/** A query's results, which are always current. While it has subscribers it keeps them up by edit. */
export class Query<T extends Instance> implements Subscribable<readonly T[]> {
  static {
    brand(Query);
  }

  readonly #plan: Plan;
  readonly #signals = new Signals();
  readonly #subscribers = new Subscribers<readonly T[]>(() => this.#stop());
  #live: Live | undefined;
  #rows: readonly T[] = [];
  #reported: readonly T[] = this.#rows;

  /** @internal */
  constructor(plan: Plan) {
    this.#plan = plan;
  }

  /** The matching instances. The array stays `===` until its members or their order change. */
  get rows(): readonly T[] {
    if (!this.#live) this.#keep(this.#plan.page());
    else {
      this.#signals.track(this);
      if (this.#live.refresh()) this.#keep(this.#live.page());
    }
    return this.#rows;
  }

  /** How many `rows` there are. */
  get count(): number {
    return this.rows.length;
  }

  /** How many instances match, before `offset` and `limit`. */
  get total(): number {
    if (!this.#live) return this.#plan.total();
    void this.rows;
    return this.#live.total();
  }

  [Symbol.iterator](): Iterator<T> {
    return this.rows[Symbol.iterator]();
  }

  /** A field or a path of each row. With a `*`, the values of all rows are in one list. */
  pluck<K extends FieldName<T>>(field: K): FieldValue<T, K>[];
  pluck<P extends string>(path: CheckedPath<T, P>): PathValue<T, P>[];
  pluck(path: string): unknown[] {
    return this.#on('pluck', path, arguments)[1].map(({ value }) => value);
  }

  /** The different values of a field or a path, in order of first appearance. */
  distinct<K extends FieldName<T>>(field: K): FieldValue<T, K>[];
  distinct<P extends string>(path: CheckedPath<T, P>): PathValue<T, P>[];
  distinct(path: string): unknown[] {
    return this.#groups('distinct', path, arguments).map(([value]) => value);
  }

  /** The rows by the value of a field or a path. Where several share one, the last is kept. */
  indexBy<K extends FieldName<T>>(field: K): Map<FieldValue<T, K>, T>;
  indexBy<P extends string>(path: CheckedPath<T, P>): Map<PathValue<T, P>, T>;
  indexBy(path: string): Map<unknown, T> {
    const groups = this.#groups('indexBy', path, arguments);
    return new Map(groups.map(([value, rows]) => [value, rows.at(-1) as T]));
  }

  /** The rows that have each value of a field or a path. */
  groupBy<K extends FieldName<T>>(field: K): Map<FieldValue<T, K>, T[]>;
  groupBy<P extends string>(path: CheckedPath<T, P>): Map<PathValue<T, P>, T[]>;
  groupBy(path: string): Map<unknown, T[]> {
    return new Map(this.#groups('groupBy', path, arguments));
  }

  /** How many rows have each value of a field or a path. */
  countBy<K extends FieldName<T>>(field: K): Map<FieldValue<T, K>, number>;
  countBy<P extends string>(path: CheckedPath<T, P>): Map<PathValue<T, P>, number>;
  countBy(path: string): Map<unknown, number> {
    const groups = this.#groups('countBy', path, arguments);
    return new Map(groups.map(([value, rows]) => [value, rows.length]));
  }

  /** The sum of the values that are present, as a value of their type. Decimals add up exactly. */
  sum<P extends string>(path: CheckedPath<T, P>): NonNullable<PathValue<T, P>>;
  sum(path: string): unknown {
    return sumOf(...this.#on('sum', path, arguments));
  }

  /** The least value that is present, or `undefined` if none is. */
  min<P extends string>(path: CheckedPath<T, P>): NonNullable<PathValue<T, P>> | undefined;
  min(path: string): unknown {
    return this.#extreme(-1, ...this.#on('min', path, arguments));
  }

  /** The greatest value that is present, or `undefined` if none is. */
  max<P extends string>(path: CheckedPath<T, P>): NonNullable<PathValue<T, P>> | undefined;
  max(path: string): unknown {
    return this.#extreme(1, ...this.#on('max', path, arguments));
  }

  /** Calls `listener` with the rows at once, and again when their members or order change. */
  subscribe(listener: (rows: readonly T[]) => void): Unsubscribe {
    return this.#subscribers.add(listener, () => {
      if (!this.#live) {
        this.#live = this.#plan.live(this.#onStale);
        this.#keep(this.#live.page());
        this.#reported = this.#rows;
      }
      return this.rows;
    });
  }

  #on(call: string, path: string, args: ArrayLike<unknown>): [Path, Found[]] {
    takesAtMost(call, 1, args);
    return valuesOn(this.#plan, this.rows, path);
  }

  #groups(call: string, path: string, args: ArrayLike<unknown>): [unknown, T[]][] {
    const [{ type }, found] = this.#on(call, path, args);
    const groups = new Map<unknown, [unknown, T[]]>();
    for (const { row, value, stored } of found) {
      const key = type.keyOf(stored);
      const rows = groups.get(key)?.[1];
      if (!rows) groups.set(key, [value, [row as T]]);
      else if (rows.at(-1) !== row) rows.push(row as T);
    }
    return [...groups.values()];
  }

  #extreme(sign: number, { type }: Path, found: readonly Found[]): unknown {
    const compare = this.#plan.selection.comparing(type);
    let best: Found | undefined;
    for (const next of found)
      if (next.stored !== null && (!best || sign * compare(next.stored, best.stored) > 0))
        best = next;
    return best?.value;
  }

  #keep(rows: readonly Instance[]): void {
    if (!sameItems(rows, this.#rows)) this.#rows = rows as readonly T[];
  }

  #stop(): void {
    this.#live?.stop();
    this.#live = undefined;
    // Watchers that read through the live result must read again, to track the table instead.
    const { dispatcher, journal } = this.#plan.table.store;
    this.#signals.fire(this, dispatcher);
    journal.run(() => {});
  }

  readonly #onStale = (dispatcher: Dispatcher): void => {
    this.#signals.fire(this, dispatcher);
    dispatcher.schedule(this.#report);
  };

  readonly #report = (dispatcher: Dispatcher): void => {
    if (!this.#live) return;
    const { rows } = this;
    if (rows === this.#reported) return;
    if (sameItems(rows, this.#reported)) this.#rows = this.#reported;
    else {
      this.#reported = rows;
      this.#subscribers.notify(rows, dispatcher);
    }
  };
}
