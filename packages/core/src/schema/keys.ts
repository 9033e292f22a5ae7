import type { Key } from './fields/codec.js';
import type { AnyField } from './fields/field-type.js';
import { show } from './fields/refusal.js';
import type { Json } from './json.js';

/** What a key needs to know of a field. */
export interface KeyPart {
  readonly name: string;
  readonly type: AnyField;
  readonly slot: number;
}

/**
 * One spelling for texts that differ only in case, or in how accents are composed. It equates what
 * Unicode's canonical caseless match does, in any locale. Databases store it, so it must not change.
 */
export function foldCase(text: string): string {
  // The dotless ı is a letter of its own, which a trip through upper case would turn into i.
  return text
    .normalize('NFD')
    .replace(/[^ı]+/g, (run) => run.toLowerCase().toUpperCase().toLowerCase())
    .replaceAll('ς', 'σ')
    .normalize();
}

/** The key of several fields, from the key of each. */
export function joinKeys(keys: readonly Key[]): Key {
  return keys.length === 1 ? (keys[0] as Key) : JSON.stringify(keys);
}

/** One or more fields whose values are compared together, by a unique rule or an index. */
export class FieldKey<Part extends KeyPart = KeyPart> {
  /** Tells it from the other keys of its model. */
  readonly name: string;

  constructor(
    readonly fields: readonly Part[],
    readonly ignoreCase = false,
  ) {
    this.name = fields.map(({ name }) => name).join('.') + (ignoreCase ? '*' : '');
  }

  /** What rows that count as equal have in common, or `null` if a value is absent. */
  of(row: readonly Json[]): Key | null {
    const keys: Key[] = [];
    for (const { type, slot } of this.fields) {
      const key = type.keyOf(row[slot] ?? null);
      if (key === null) return null;
      keys.push(this.ignoreCase ? foldCase(key as string) : key);
    }
    return joinKeys(keys);
  }

  /** A row's values under this key, in words. */
  valuesIn(row: readonly Json[]): string {
    const values = this.fields.map(({ name, slot }) => `${show(row[slot])} as ${name}`);
    return values.join(' and ') + (this.ignoreCase ? ' (ignoring case)' : '');
  }

  /** Those values, and that they are unique. */
  explain(row: readonly Json[]): string {
    const rule = this.fields.length > 1 ? 'are unique together' : 'is unique';
    return `${this.valuesIn(row)}, which ${rule}`;
  }
}
