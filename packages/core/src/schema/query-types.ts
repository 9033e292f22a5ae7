import type { Serializable, StoredKeys } from './model-types.js';

type Member<V> = V extends string
  ? string
  : V extends readonly (infer Item)[] | ReadonlySet<infer Item>
    ? Item
    : never;

/** An object is matched by the keys that a condition gives. */
type SomeKeys<V> = V extends Serializable | Date | Iterable<unknown>
  ? V
  : { readonly [K in keyof V]?: SomeKeys<V[K]> };

/** Tests of one field. All that are given must hold, and an absent value passes no range. */
export interface Operators<V> {
  readonly eq?: V;
  readonly ne?: V;
  readonly gt?: NonNullable<V>;
  readonly gte?: NonNullable<V>;
  readonly lt?: NonNullable<V>;
  readonly lte?: NonNullable<V>;
  readonly in?: readonly V[];
  readonly notIn?: readonly V[];
  /** Part of a string, or an item of a list or set. */
  readonly contains?: Member<V> | SomeKeys<Member<V>>;
  readonly startsWith?: V extends string ? string : never;
  readonly endsWith?: V extends string ? string : never;
}

/** The names of a model's stored fields, and `id`. */
export type FieldName<T> = T extends Serializable ? StoredKeys<T> : string;

/** The value of a field, or `unknown` where the model is not known to the compiler. */
export type FieldValue<T, K> = K extends keyof T ? T[K] : unknown;

type Condition<V> = V | SomeKeys<V> | Operators<V> | (V extends Serializable[] ? V[number] : never);

/** A value or operators for each field, or a predicate. */
export type Where<T> =
  { readonly [K in FieldName<T>]?: Condition<FieldValue<T, K>> } | ((instance: T) => unknown);

/** One key of an `orderBy`: a field, ascending, or fields with their directions. */
export type Sort<T> = FieldName<T> | { readonly [K in FieldName<T>]?: 'asc' | 'desc' };

/** The second argument of `query`. */
export interface QueryOptions<T> {
  readonly where?: Where<T> | undefined;
  /** Absent values come first, and ties stay in insertion order. */
  readonly orderBy?: Sort<T> | readonly Sort<T>[] | undefined;
  readonly offset?: number | undefined;
  readonly limit?: number | undefined;
}
