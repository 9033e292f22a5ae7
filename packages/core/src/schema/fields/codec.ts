import type { Json } from '../json.js';
import type { TypeDescription } from './description.js';
import type { AnyField } from './field-type.js';

/** An object key, an array index, or the stored form of a map key. */
export type Key = string | number | boolean;

/** How a value can be changed in place, and so how it is tracked. */
export type Shape = 'object' | 'array' | 'map' | 'set' | 'date' | 'opaque';

/** Access to the inside of a stored container. */
export interface Parts {
  entries(stored: Json): Iterable<readonly [Key, Json]>;
  get(stored: Json, key: Key): Json | undefined;
  /** The type that belongs at `key`, or nothing if the key is not allowed. */
  typeAt(stored: Json, key: Key): AnyField | undefined;
  /** A copy with `key` set, or taken out when `part` is undefined. */
  with(stored: Json, key: Key, part: Json | undefined): Json;
}

/** Everything that is particular to one kind of field. It never sees an absent value. */
export interface Codec {
  describe(): TypeDescription;
  /** Validates a value and gives its stored form, or throws a `Refusal`. */
  encode(value: unknown): Json;
  /** A fresh value from a stored one. Left out where the two are the same. */
  decode?(stored: Json): unknown;
  /** Converts text or JSON towards a value, and gives back what it cannot convert. */
  coerce?(loose: unknown): unknown;
  /** Rules about a container as a whole, run again after each edit inside it. */
  verify?(stored: Json): void;
  /** Joins two writers' edits of one value, if they do not conflict. */
  merge?(base: Json, ours: Json, theirs: Json): Json | undefined;
  /** Whether some part has a `.merge` rule. */
  readonly holdsRule?: boolean;
  compare?(a: Json, b: Json): number;
  /** One spelling for stored values that count as equal in queries and unique fields. */
  canonical?(stored: Json): Key;
  /** Left out where values are primitives. */
  shape?(stored: Json): Shape | undefined;
  readonly parts?: Parts;
  /** The type of a set's members or a map's keys. */
  readonly member?: AnyField;
  readonly nullable?: boolean;
  readonly relation?: { readonly kind: 'ref' | 'refs' | 'inverse'; readonly target: () => unknown };
}
