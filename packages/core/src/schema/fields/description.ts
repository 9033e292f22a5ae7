import type { Json } from '../json.js';

/**
 * The kinds of field. Their stored forms are:
 *
 * - `string`, `int`, `boolean`, `enum`, `decimal`, `day`, `duration`, `json`: the value itself
 * - `number`: itself, or `'NaN'`, `'Infinity'` or `'-Infinity'`
 * - `bigint`: its digits, as a string; `date`: `toISOString()`; `bytes`: base64
 * - `object`, `union`: an object with every declared key; `array`, `tuple`, `set`: an array
 * - `map`: an array of `[key, value]`; `custom`: what its `encode` gives
 * - `ref`: an id; `refs`: an array of ids; `inverse`: never stored
 */
export type FieldKind =
  | 'string'
  | 'int'
  | 'number'
  | 'bigint'
  | 'decimal'
  | 'boolean'
  | 'date'
  | 'day'
  | 'duration'
  | 'bytes'
  | 'enum'
  | 'json'
  | 'object'
  | 'array'
  | 'tuple'
  | 'set'
  | 'map'
  | 'union'
  | 'custom'
  | 'ref'
  | 'refs'
  | 'inverse';

/** What happens to a referrer when the instance it refers to is removed. */
export type OnDelete = 'restrict' | 'clear' | 'cascade';

/** Notes for people and tools. They never affect what is accepted or stored. */
export interface Meta {
  readonly label?: string;
  readonly help?: string;
  readonly group?: string;
  readonly [key: string]: Json | undefined;
}

/** A field type as plain data. A key is present only where it applies. */
export interface TypeDescription {
  readonly kind: FieldKind;
  readonly optional?: true;
  readonly unique?: true;
  /** With `unique`: values that differ only in case count as one. */
  readonly ignoreCase?: true;
  /** How two writers' edits are joined. `'custom'` is a function, which plain data cannot express. */
  readonly merge?: 'parts' | 'sum' | 'last' | 'custom';
  readonly index?: true;
  /** It may be left out of `new M()`. `default` is the stored form, unless a function makes it. */
  readonly hasDefault?: true;
  readonly default?: Json;
  /** It has a `.check()`, which plain data cannot express. */
  readonly checked?: true;
  readonly renamedFrom?: readonly string[];
  readonly meta?: Meta;
  /** Code points of a string, bytes of bytes, or items of a collection. */
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly pattern?: string;
  readonly patternFlags?: string;
  readonly format?: string;
  /** Inclusive bounds, in stored form. */
  readonly min?: number | string;
  readonly max?: number | string;
  readonly nonFinite?: true;
  /** The most digits that a decimal may have after its point. */
  readonly scale?: number;
  /** An enum's values, and the member names if it was made from a TypeScript enum. */
  readonly values?: readonly (string | number)[];
  readonly names?: readonly string[];
  /** The items of an array or set, or the values of a map. */
  readonly item?: TypeDescription;
  readonly key?: TypeDescription;
  readonly items?: readonly TypeDescription[];
  readonly fields?: readonly FieldDescription[];
  /** A union's tag key, and each variant's fields apart from the tag. */
  readonly tag?: string;
  readonly variants?: Readonly<Record<string, readonly FieldDescription[]>>;
  /** The stored name of the model at the other end of a relation. */
  readonly target?: string;
  readonly onDelete?: OnDelete;
  /** The field of `target` that an inverse mirrors. */
  readonly of?: string;
}

/** A named field as plain data. */
export interface FieldDescription extends TypeDescription {
  readonly name: string;
}

/** A model as plain data. */
export interface ModelDescription {
  /** The stored name. */
  readonly name: string;
  /** The stored fields in declared order, then `createdAt` and `updatedAt` if it has timestamps. */
  readonly fields: readonly FieldDescription[];
  readonly inverses: readonly FieldDescription[];
  /** Lists of fields whose values are unique together. */
  readonly unique?: readonly (readonly string[])[];
  /** Lists of fields that are indexed together. */
  readonly indexes?: readonly (readonly string[])[];
  /** The field that names an instance. */
  readonly label?: string;
  readonly timestamps?: true;
  /** It has a `check` across fields. */
  readonly checked?: true;
  readonly renamedFrom?: readonly string[];
  readonly meta?: Meta;
}
