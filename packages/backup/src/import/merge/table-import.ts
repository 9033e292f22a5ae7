import {
  type AnyField,
  type FieldDescription,
  fromStored,
  type Json,
  backRepoKit as kit,
  type Stage,
  toRecord,
  ValidationError,
} from '@stagekit/core';
import { type Faults, issuesOf } from '../import-error.js';
import { type Column, isAbsent, keyText, quoted } from '../source/table.js';
import type { Spelling } from '../spelling/spelling.js';
import { cellReader, isBlank, itemsOf, refuse } from './cell-reader.js';
import { type Directory, type Entry, finalValue } from './directory.js';
import { keyName, keysOf, keyValue, sameness } from './keys.js';
import type { Match } from './match.js';
import { refReader } from './ref-reader.js';

/** What follows when a table has nothing by which to find instances. */
export const ALL_ADDED =
  'Every row counts as new, since the file has no id and no field that is .unique() in the model';

type Read = (value: unknown) => Json;

/** Reads one table into the entries of its model. Each step adds the faults that it finds. */
export class TableImport {
  /** The entry of each row, unless the row could not be given one. */
  readonly entries: (Entry | undefined)[] = [];
  readonly #match: Match;
  readonly #directory: Directory;
  readonly #faults: Faults;
  /** `row:field` of the cells that are already reported. */
  readonly #refused = new Set<string>();

  constructor(match: Match, directory: Directory, faults: Faults) {
    this.#match = match;
    this.#directory = directory;
    this.#faults = faults;
    directory.idColumn = match.id;
  }

  /** Finds or makes each row's instance, and reads all but its refs. */
  readValues(spelling: Spelling, directoryOf: (model: string) => Directory): void {
    const { table, model, columns } = this.#match;
    const readers = new Map<FieldDescription, Read>();
    for (const [field, column] of columns) {
      const type = model.class.fields[field.name] as AnyField;
      if (!field.target) readers.set(field, cellReader(field, type, { table, column, spelling }));
    }
    const holderOf = this.#finder(readers, directoryOf);

    const rowOf = new Map<Entry, number>();
    const advance = kit.meter(`rows of ${table.name} read`, table.rows.length);
    table.rows.forEach((line, row) => {
      advance();
      const holder = holderOf(row);
      const entry = this.#attempt(row, 'id', () => {
        const found = this.#identify(row, holder);
        const earlier = rowOf.get(found);
        if (earlier) refuse(`is the same ${model.name} as row ${earlier}. Remove one of them`);
        rowOf.set(found, line);
        return found;
      });
      this.entries.push(entry);
      for (const [field, read] of readers) this.#readCell(row, field, read);
    });
    this.#directory.forgetNames();
  }

  /** Reads the refs, which may point at rows of any table in the file. */
  readRefs(directoryOf: (model: string) => Directory): void {
    for (const [field, column] of this.#match.columns) {
      if (!field.target) continue;
      const target = directoryOf(field.target);
      const idOf = refReader(this.#match.table, column, target);
      const list = (value: unknown): unknown[] =>
        typeof value === 'string' && target.knows(value) ? [value] : itemsOf(value);
      const read = (value: unknown): Json =>
        field.kind === 'ref' ? idOf(value) : list(value).map((item) => idOf(item));
      for (const row of this.entries.keys()) {
        this.#readCell(
          row,
          field,
          read,
          (value) => typeof value === 'string' && target.entries.has(value),
        );
      }
    }
  }

  /** Checks each instance as a whole, and gives a new one its defaults. */
  validate(): void {
    const { model } = this.#match;
    const advance = kit.meter(`instances of ${model.name} checked`, this.entries.length);
    this.entries.forEach((entry, row) => {
      advance();
      // A `check` may read an inverse, which only the staged instance has.
      if (!entry || (entry.old && model.inverses.length > 0)) return;
      this.#attempt(row, '', () => {
        const values = { ...entry.old, ...Object.fromEntries(entry.given) };
        const whole = toRecord(fromStored(model.class, entry.id, values)).values;
        if (entry.old) return;
        for (const [name, value] of Object.entries(whole)) entry.given.set(name, value);
      });
    });
  }

  /**
   * A `check` that follows refs can run only once they are staged, and the stage stops at the first
   * that fails. Given that refusal, and a stage that holds the rows, this finds the others too.
   */
  explain(refusal: Error, stage: Stage): void {
    const { model } = this.#match;
    this.entries.forEach((entry, row) => {
      const instance = entry && stage.get(model.class, entry.id);
      if (!instance) return;
      this.#attempt(row, '', () => {
        if (refusal.message.startsWith(`${model.name} ${JSON.stringify(entry.id)} `)) throw refusal;
        if (model.inverses.length === 0) new model.class({ ...instance } as never);
      });
    });
  }

  /** Reports rows that take a unique value which another instance keeps. */
  checkUnique(): void {
    const { model, table } = this.#match;
    const rows = new Map(this.entries.map((entry, row) => [entry, row]));
    const others = [...this.#directory.entries.values()].filter((entry) => !rows.has(entry));
    for (const key of keysOf(model)) {
      const holders = new Map<string, Entry>();
      for (const entry of others.concat(this.entries.flatMap((each) => each ?? []))) {
        const value = keyValue(key, ({ name }) => finalValue(entry, name));
        if (value === undefined) continue;
        const holder = holders.get(value);
        const row = rows.get(entry);
        if (!holder) holders.set(value, entry);
        if (!holder || row === undefined) continue;
        const line = table.rows[rows.get(holder) ?? -1];
        const who = line ? `row ${line}` : `${model.name} ${quoted(holder.id)}`;
        const held = key.map(({ name }) => quoted(finalValue(holder, name))).join(' and ');
        const scope = key.length > 1 ? ` together with ${keyName(key.slice(0, -1))}` : '';
        this.#report(
          row,
          key.at(-1)?.name ?? '',
          `must be unique${scope}, but ${who} has ${held} too`,
        );
      }
    }
  }

  /** Gives the function that finds the instance with a row's key. */
  #finder(
    readers: ReadonlyMap<FieldDescription, Read>,
    directoryOf: (model: string) => Directory,
  ): (row: number) => Entry | undefined {
    const { table, columns, key } = this.#match;
    if (!key) return () => undefined;
    const byKey = new Map<string | undefined, Entry>();
    for (const entry of this.#directory.entries.values()) {
      byKey.set(
        keyValue(key, ({ name }) => finalValue(entry, name)),
        entry,
      );
    }
    byKey.delete(undefined);
    const parts = new Map(
      key.map((field) => {
        const column = columns.get(field) as Column;
        const target = field.target === undefined ? undefined : directoryOf(field.target);
        const read = target ? refReader(table, column, target) : (readers.get(field) as Read);
        const at = (row: number): Json => {
          const value = column.values[row];
          const isId = typeof value === 'string' && target?.entries.has(value);
          return isAbsent(value) || (isBlank(value, field) && !isId) ? null : read(value);
        };
        return [field, at];
      }),
    );
    return (row) => {
      try {
        return byKey.get(keyValue(key, (field) => parts.get(field)?.(row) ?? null));
      } catch (error) {
        // A bad cell is reported when it is read, and a ref to a later row is in no instance's key.
        if (error instanceof ValidationError) return undefined;
        throw error;
      }
    };
  }

  /** Adds a fault at a dotted path of a row's instance, unless its cell already has one. */
  #report(row: number, path: string, message: string): void {
    const { table, columns, id, key } = this.#match;
    const [name = '', ...below] = path.split('.');
    const isEcho = below.length === 0 && this.#refused.has(`${row}:${name}`);
    if (isEcho) return;
    this.#refused.add(`${row}:${name}`);
    const column = [...columns].find(([field]) => field.name === name)?.[1];
    const place =
      name === 'id' ? (id ?? (key && columns.get(key.at(-1) as FieldDescription))) : column;
    const isUnmatched = !place && !id && !key && this.#directory.entries.size > this.entries.length;
    const advice = isUnmatched ? `. ${ALL_ADDED}` : '';
    const subject = (place ? below : [name, ...below]).join('.');
    this.#faults.add(table, row, place?.name ?? null, `${subject} ${message}${advice}`.trim());
  }

  #identify(row: number, holder: Entry | undefined): Entry {
    const { id: column, key, isKeyGiven, isIdJoined, model } = this.#match;
    if (holder && isIdJoined) return holder;
    const value = column?.values[row];
    if (isAbsent(value) || value === '') return holder ?? this.#directory.entry();
    const text = keyText(value) ?? refuse(`expected an id, got ${quoted(value)}`);
    const { id } = model.class.ref(text);
    if (key && isKeyGiven && (holder ?? this.#directory.entries.get(id)) && holder?.id !== id) {
      const found = holder
        ? `that of ${model.name} ${quoted(holder.id)}`
        : 'new, and this id is not';
      refuse(`is ${quoted(id)}, but the row's ${keyName(key)} is ${found}`);
    }
    return this.#directory.entry(id);
  }

  /** `isId` saves an id such as Namibia's `NA` from being read as no value. */
  #readCell(
    row: number,
    field: FieldDescription,
    read: (value: unknown) => Json,
    isId?: (value: unknown) => boolean,
  ): void {
    const value = (this.#match.columns.get(field) as Column).values[row];
    const entry = this.entries[row];
    if (value === undefined) return;
    this.#attempt(row, field.name, () => {
      const stored =
        isBlank(value, field) && !isId?.(value) ? this.#blank(field, entry) : read(value);
      const old = entry?.old?.[field.name];
      const isSame = stored && old && sameness(field, stored) === sameness(field, old);
      if (stored !== undefined) entry?.given.set(field.name, isSame ? old : stored);
    });
  }

  /** What an empty cell stands for. Nothing leaves the value, or its default, as it is. */
  #blank(field: FieldDescription, entry: Entry | undefined): Json | undefined {
    const { origin, hasEmptyText } = this.#match.table;
    const isCell = origin === 'cells';
    // Where cells do not tell empty text from none, neither replaces the other.
    if (isCell && !hasEmptyText && entry?.old?.[field.name] === '') return undefined;
    if (field.optional && (!isCell || entry?.old || !field.hasDefault)) return null;
    if (field.kind === 'json' && !isCell) return null;
    if (field.kind === 'refs') return [];
    if (field.hasDefault) return undefined;
    return field.kind === 'array' || field.kind === 'set' ? [] : refuse('is required');
  }

  #attempt<T>(row: number, field: string, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      for (const { path, message } of issuesOf(error)) {
        this.#report(row, [field, path].filter(Boolean).join('.'), message);
      }
      return undefined;
    }
  }
}
