// biome-ignore-all lint/complexity/noArguments: surplus arguments are refused, and have no place in a signature

import { takesAtMost } from '../../schema/arguments.js';
import { brand } from '../../schema/brand.js';
import type { Json } from '../../schema/json.js';
import type { Instance } from '../../schema/model-types.js';
import type { FieldName, FieldValue } from '../../schema/query-types.js';
import type { Dispatcher } from '../../state/dispatcher.js';
import { requireCell } from '../../state/holder.js';
import { Signals } from '../../state/signals.js';
import { type Subscribable, Subscribers, type Unsubscribe } from '../reactive/subscribable.js';
import { fieldNamed } from './conditions.js';
import { LiveResult } from './live-result.js';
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
  #live: LiveResult | undefined;
  #rows: readonly T[] = [];
  #reported: readonly T[] = this.#rows;

  /** @internal */
  constructor(plan: Plan) {
    this.#plan = plan;
  }

  /** The matching instances. The array stays `===` until its members or their order change. */
  get rows(): readonly T[] {
    const { start, end } = this.#plan;
    if (!this.#live)
      this.#keep(
        this.#plan
          .run(end)
          .slice(start, end)
          .map((cell) => cell.instance),
      );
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
    if (!this.#live) return this.#plan.run(Infinity).length;
    void this.rows;
    return this.#live.total;
  }

  [Symbol.iterator](): Iterator<T> {
    return this.rows[Symbol.iterator]();
  }

  /** One field of each row. */
  pluck<K extends FieldName<T>>(field: K): FieldValue<T, K>[] {
    takesAtMost('pluck', 1, arguments);
    fieldNamed(this.#plan.table.model, field);
    return this.rows.map((row) => Reflect.get(row, field) as FieldValue<T, K>);
  }

  /** The different values of a field, in order of first appearance. */
  distinct<K extends FieldName<T>>(field: K): FieldValue<T, K>[] {
    takesAtMost('distinct', 1, arguments);
    return [...this.groupBy(field).keys()];
  }

  /** The rows by the value of a field. Where several share one, the last is kept. */
  indexBy<K extends FieldName<T>>(field: K): Map<FieldValue<T, K>, T> {
    takesAtMost('indexBy', 1, arguments);
    return new Map([...this.groupBy(field)].map(([key, rows]) => [key, rows.at(-1) as T]));
  }

  /** The rows that have each value of a field. */
  groupBy<K extends FieldName<T>>(field: K): Map<FieldValue<T, K>, T[]> {
    takesAtMost('groupBy', 1, arguments);
    const { type, slot } = fieldNamed(this.#plan.table.model, field);
    const groups = new Map<unknown, [FieldValue<T, K>, T[]]>();
    for (const row of this.rows) {
      const value = Reflect.get(row, field) as FieldValue<T, K>;
      const key = type.keyOf(requireCell(row).row[slot] as Json);
      if (!groups.get(key)?.[1].push(row)) groups.set(key, [value, [row]]);
    }
    return new Map(groups.values());
  }

  /** How many rows have each value of a field. */
  countBy<K extends FieldName<T>>(field: K): Map<FieldValue<T, K>, number> {
    takesAtMost('countBy', 1, arguments);
    return new Map([...this.groupBy(field)].map(([key, rows]) => [key, rows.length]));
  }

  /** Calls `listener` with the rows at once, and again when their members or order change. */
  subscribe(listener: (rows: readonly T[]) => void): Unsubscribe {
    return this.#subscribers.add(listener, () => {
      if (!this.#live) {
        this.#live = new LiveResult(this.#plan, this.#onStale);
        this.#keep(this.#live.page());
        this.#reported = this.#rows;
      }
      return this.rows;
    });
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
