import { type Json, model, type Stage, toRecord } from '@stagekit/core';
import { type Column, keyText, quoted } from '../source/table.js';
import { refuse } from './cell-reader.js';
import type { Target } from './match.js';

/** An instance as it is, and as the file would have it. */
export interface Entry {
  readonly id: string;
  /** Its stored values. A new instance has none. */
  readonly old: Readonly<Record<string, Json>> | undefined;
  /** The stored values that the file gives. */
  readonly given: Map<string, Json>;
}

const Anonymous = model('Anonymous', {});
const loosely = (text: string): string => text.trim().toLowerCase().normalize();

/** The value that a field has after the import. */
export function finalValue({ given, old }: Entry, field: string): Json {
  return given.has(field) ? (given.get(field) as Json) : (old?.[field] ?? null);
}

/** One model's instances, on the stage and in the file, by id and by name. */
export class Directory {
  readonly model: Target;
  readonly entries = new Map<string, Entry>();
  /** The column of the file that gives these instances their ids, if there is one. */
  idColumn: Column | undefined;
  readonly #byField = new Map<string, Map<string, Entry | 'several'>>();
  #byName: Map<string, Set<Entry>> | undefined;

  constructor(stage: Stage, target: Target) {
    this.model = target;
    for (const instance of stage.all(target.class)) {
      const { id, values } = toRecord(instance);
      this.entries.set(id, { id, old: values, given: new Map() });
    }
  }

  /** The entry with this id, which is made if it is new. Without one it gets an id as `new` would. */
  entry(id: string = new Anonymous().id): Entry {
    const entry = this.entries.get(id) ?? { id, old: undefined, given: new Map() };
    this.entries.set(id, entry);
    return entry;
  }

  /** Whether a text is, as a whole, the id or name of an instance. */
  knows(text: string): boolean {
    return this.entries.has(text) || this.#named(text).length > 0;
  }

  /** The id that a cell refers to. It knows the file's own instances once their table is read. */
  resolve(value: unknown, by: 'id' | 'id or name'): string {
    const text = keyText((value as { id?: unknown } | null)?.id ?? value);
    const { name } = this.model;
    if (text === undefined) refuse(`expected the id or label of ${name}, got ${quoted(value)}`);
    const byId = this.entries.get(text);
    const named = by === 'id' ? [] : this.#named(text);
    const rivals = byId ? named.filter((entry) => this.#namesOf(entry).includes(text)) : named;
    const [only, ...others] = new Set(byId ? [byId, ...rivals] : rivals);
    if (!only) {
      refuse(`no ${name} has the id${by === 'id' ? '' : ' or label'} ${quoted(value)}`);
    }
    if (others.length === 0) return only.id;
    const ids = [only, ...others.slice(0, 2)].map(({ id }) => quoted(id)).join(' or ');
    return refuse(
      `${quoted(value)} may be the ${name} with the id ${ids}. Give ids, in a column whose name ends in "id"`,
    );
  }

  /** The id of the instance that has a cell's value in this field. Ask as late as for `resolve`. */
  resolveBy(field: string, value: unknown): string {
    let holders = this.#byField.get(field);
    if (!holders) {
      holders = new Map();
      for (const entry of this.entries.values()) {
        const key = keyText(finalValue(entry, field));
        if (key !== undefined) holders.set(key, holders.has(key) ? 'several' : entry);
      }
      this.#byField.set(field, holders);
    }
    const found = holders.get(keyText(value) as string);
    if (typeof found === 'object') return found.id;
    return refuse(
      `${found ? 'more than one' : 'no'} ${this.model.name} has the ${field} ${quoted(value)}`,
    );
  }

  /** Drops what was looked up by name or value, which the rows read since may have changed. */
  forgetNames(): void {
    this.#byName = undefined;
    this.#byField.clear();
  }

  /** Whether some instance on the stage has another id than its value in this field. */
  hasIdsOtherThan(field: string): boolean {
    return [...this.entries.values()].some(({ id, old }) => old && keyText(old[field]) !== id);
  }

  /** An instance goes by its label, and by its unique texts. */
  #namesOf(entry: Entry): string[] {
    const { label, fields } = this.model;
    return fields
      .filter(({ name, unique, kind }) => name === label || (unique && kind === 'string'))
      .flatMap(({ name }) => keyText(finalValue(entry, name)) ?? []);
  }

  #named(text: string): Entry[] {
    if (!this.#byName) {
      this.#byName = new Map();
      for (const entry of this.entries.values()) {
        for (const name of this.#namesOf(entry).flatMap((n) => [`=${n}`, `~${loosely(n)}`])) {
          const holders = this.#byName.get(name) ?? new Set();
          // Three are enough to say that a name is shared.
          if (holders.size < 3) this.#byName.set(name, holders.add(entry));
        }
      }
    }
    return [...(this.#byName.get(`=${text}`) ?? this.#byName.get(`~${loosely(text)}`) ?? [])];
  }
}
