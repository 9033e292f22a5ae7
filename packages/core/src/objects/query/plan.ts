import { compareRows, type Row } from '../../records/row.js';
import { isAsync, knownOptions, wholeNumber } from '../../schema/arguments.js';
import { holdsKeys } from '../../schema/built-ins.js';
import { misuse } from '../../schema/errors.js';
import { show } from '../../schema/fields/refusal.js';
import { isPlainObject, type Json } from '../../schema/json.js';
import { type Field, ID, ORDER } from '../../schema/model-info.js';
import type { Instance } from '../../schema/model-types.js';
import type { QueryOptions } from '../../schema/query-types.js';
import { type Cell, compareCells } from '../../state/cell.js';
import type { Table } from '../../state/table.js';
import { type Condition, conditionsOn, fieldNamed } from './conditions.js';

/** A query, checked and ready to run. */
export class Plan {
  /** The slots that its conditions and order read. */
  readonly slots: ReadonlySet<number>;
  readonly predicate: ((instance: Instance) => unknown) | undefined;
  readonly start: number;
  readonly end: number;
  readonly #conditions: Condition[];
  readonly #sorts: { field: Field; sign: number }[];

  constructor(
    readonly table: Table,
    options: QueryOptions<Instance>,
  ) {
    const known = ['where', 'orderBy', 'offset', 'limit'];
    const {
      where = {},
      orderBy = [],
      offset = 0,
      limit = Infinity,
    } = knownOptions('query', options, known);
    if (typeof where !== 'function' && !isPlainObject(where)) {
      throw misuse(`"where" is an object of conditions or a function, not ${show(where)}.`);
    }
    if (typeof where === 'function' && isAsync(where)) {
      throw misuse('"where" must be synchronous. An async function would match everything.');
    }
    this.predicate = typeof where === 'function' ? where : undefined;
    this.#conditions = Object.entries(this.predicate ? {} : where).flatMap(([name, given]) =>
      conditionsOn(table, name, given),
    );
    this.#sorts = [orderBy ?? []]
      .flat()
      .flatMap(directionsOf)
      .map(([name, direction]) => ({
        field: fieldNamed(table.model, name),
        sign: signOf(direction),
      }));
    this.start = wholeNumber('An offset', offset);
    this.end = this.start + wholeNumber('A limit', limit);
    const read = [...this.#conditions, ...this.#sorts.map(({ field }) => field)];
    this.slots = new Set([ID, ORDER, ...read.map(({ slot }) => slot)]);
  }

  matches(cell: Cell): boolean {
    if (this.predicate) return Boolean(this.predicate(cell.instance));
    return this.#conditions.every(({ test }) => test(cell.row));
  }

  readonly compare = (a: Row, b: Row): number => {
    for (const { field, sign } of this.#sorts) {
      const order = field.type.compare(a[field.slot] as Json, b[field.slot] as Json);
      if (order) return order * sign;
    }
    return compareRows(a, b);
  };

  /** The cells that might match, in insertion order: the fewest that an index gives, or all. */
  candidates(): Iterable<Cell> {
    let fewest: ReadonlySet<Cell> | undefined;
    for (const { lookUp } of this.#conditions) {
      const cells = lookUp?.();
      if (cells && (!fewest || cells.size < fewest.size)) fewest = cells;
    }
    if (fewest) return fewest;
    this.table.signals.track(ID);
    const range = this.#conditions.find(({ scanRange }) => scanRange)?.scanRange?.();
    return range ? range.sort(compareCells) : this.table.cells();
  }

  /** The matches in order, which may stop after the first `enough`. */
  run(enough: number): Cell[] {
    const { signals } = this.table;
    signals.track(ORDER);
    for (const { slot, lookUp } of this.#conditions)
      if (!lookUp && slot !== ID) signals.track(slot);
    for (const { field } of this.#sorts) if (field.slot !== ID) signals.track(field.slot);
    const sorted = this.#sorts.length > 0;
    const found: Cell[] = [];
    for (const cell of this.candidates()) {
      if (!sorted && found.length >= enough) break;
      if (this.matches(cell)) found.push(cell);
    }
    return sorted ? found.sort((a, b) => this.compare(a.row, b.row)) : found;
  }
}

function directionsOf(sort: unknown): [name: string, direction: unknown][] {
  if (typeof sort === 'string') return [[sort, 'asc']];
  if (holdsKeys(sort)) return Object.entries(sort);
  // As in `[byName && 'name']`.
  if (sort === false) return [];
  throw misuse(
    `"orderBy" is a field name, { field: 'desc' } or a list of those, not ${show(sort)}.`,
  );
}

function signOf(direction: unknown): number {
  if (direction === 'asc' || direction === 'desc') return direction === 'asc' ? 1 : -1;
  throw misuse(`An order is 'asc' or 'desc', not ${show(direction)}.`);
}
