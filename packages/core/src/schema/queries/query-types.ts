import type { Serializable, StoredKeys } from '../model-types.js';
import type { CheckedInclude, CheckedPath, IsPath, PathValue } from './typed-paths.js';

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

/** What a key takes if it leads nowhere. No value is one, so the compiler shows these words. */
interface NoSuchPath<Key, Meant> {
  readonly 'is not a path': Key;
  readonly 'did you mean': Meant;
}

type OnPath<T, K extends string, Valid> = K extends FieldName<T> | '$and' | '$or' | '$not'
  ? unknown
  : IsPath<T, K> extends true
    ? Valid
    : NoSuchPath<K, CheckedPath<T, K>>;

/** A value or operators for each field, and for each of the paths `P`. All must hold. */
export type Conditions<T, P extends string = never> = {
  readonly [K in FieldName<T>]?: Condition<FieldValue<T, K>>;
} & {
  readonly [K in P]?: OnPath<T, K, Condition<PathValue<T, K>>>;
} & Joined<T, P>;

interface Joined<T, P extends string> {
  readonly $and?: readonly Conditions<T, P>[];
  readonly $or?: readonly Conditions<T, P>[];
  readonly $not?: Conditions<T, P>;
}

/** Conditions, or a predicate. A call works out the paths `P` by itself; an annotation lists them. */
export type Where<T, P extends string = never> = Conditions<T, P> | ((instance: T) => unknown);

/** One key of an `orderBy`: a field or a path, ascending, or some with their directions. */
export type Sort<T, P extends string = never> =
  | FieldName<T>
  | CheckedPath<T, P>
  | ({ readonly [Symbol.iterator]?: never } & { readonly [K in FieldName<T>]?: 'asc' | 'desc' } & {
      readonly [K in P]?: OnPath<T, K, 'asc' | 'desc'>;
    });

type Order<T, P extends string> = Sort<T, P> | readonly Sort<T, P>[];

type PathsIn<Given> = Given extends string
  ? Given
  : Given extends readonly (infer Item)[]
    ? PathsIn<Item>
    : keyof Given & string;

/** The second argument of `query`. A call works out the paths `P`, and the order `O`, by itself. */
export interface QueryOptions<T, P extends string = never, O = never> {
  readonly where?: Where<T, P> | undefined;
  /** Absent values come first, and ties stay in insertion order. */
  readonly orderBy?: NoInfer<Order<T, P>> | (O & NoInfer<Order<T, PathsIn<O>>>) | undefined;
  /** The language in whose order text is sorted, such as `'sv'`. By default it goes by code unit. */
  readonly locale?: string | undefined;
  readonly offset?: number | undefined;
  readonly limit?: number | undefined;
}

/** The options of `load`. A call works out `I`, the paths to include, by itself. */
export interface LoadOptions<T, P extends string = never, O = never, I extends string = string>
  extends QueryOptions<T, P, O> {
  readonly where?: Conditions<T, P> | undefined;
  /** Relations to load along with the rows, such as `'comments.author'`. */
  readonly include?: readonly CheckedInclude<T, I>[] | undefined;
}
