import type { Serializable } from '../model-types.js';

// A path is checked by walking it, and not against a list of all paths, which a schema with cycles
// would make endless.

type Leaf = string | number | bigint | boolean | Date | Uint8Array | null | undefined;

type DataKeys<T> = {
  [K in keyof T]-?: [T[K]] extends [(...args: never) => unknown] ? never : K;
}[keyof T] &
  string;

/** The segments that can follow a value of type `T`. */
type Segments<T> = unknown extends T
  ? string
  : T extends Leaf
    ? never
    : T extends Serializable
      ? DataKeys<T>
      : T extends readonly unknown[]
        ? `${number}` | '*'
        : T extends ReadonlyMap<unknown, unknown>
          ? string
          : T extends ReadonlySet<unknown>
            ? '*'
            : (keyof T & string) | '*';

/** With `*` there is no value where there is no item. Otherwise there is an absent one. */
type Absent<Segment> = Segment extends '*' ? never : null;

type Child<T, Segment> = unknown extends T
  ? unknown
  : T extends Leaf
    ? Absent<Segment>
    : T extends readonly (infer Item)[] | ReadonlyMap<unknown, infer Item> | ReadonlySet<infer Item>
      ? Segment extends keyof T
        ? T[Segment]
        : Item | Absent<Segment>
      : Segment extends keyof T
        ? T[Segment]
        : Segment extends '*'
          ? T[keyof T]
          : null;

/** `P` itself if it exists under `T`, and otherwise the paths that were probably meant. */
type Nearest<T, P extends string> = P extends `${infer Head}.${infer Rest}`
  ? Head extends Segments<T>
    ? `${Head}.${Nearest<Child<T, Head>, Rest>}`
    : Segments<T>
  : P extends Segments<T>
    ? P
    : Segments<T>;

/** Whether `P` is a path from `T`. Where the compiler knows no model, or no text, any may be. */
export type IsPath<T, P extends string> = string extends P
  ? true
  : T extends Serializable
    ? P extends Nearest<T, P>
      ? true
      : false
    : true;

/** `P` if it is a path from the model `T`, and otherwise the paths that were probably meant. */
export type CheckedPath<T, P extends string> = P extends unknown
  ? IsPath<T, P> extends true
    ? P
    : Nearest<T, P>
  : never;

/** The type of the values on a path from the model `T`. */
export type PathValue<T, P extends string> = string extends P
  ? unknown
  : T extends Serializable
    ? Walked<T, P>
    : unknown;

type Walked<T, P> = P extends `${infer Head}.${infer Rest}`
  ? Walked<Child<T, Head>, Rest>
  : Child<T, P>;

type Target<V> = V extends Serializable
  ? V
  : V extends readonly (infer Item)[]
    ? Extract<Item, Serializable>
    : never;

type Relations<T> = { [K in keyof T]-?: [Target<T[K]>] extends [never] ? never : K }[keyof T] &
  string;

type NearestInclude<T, P extends string> = P extends `${infer Head}.${infer Rest}`
  ? Head extends '*'
    ? `*.${NearestInclude<T, Rest>}`
    : Head extends Relations<T>
      ? `${Head}.${NearestInclude<Target<T[Head]>, Rest>}`
      : Relations<T>
  : P extends Relations<T> | '*'
    ? P
    : Relations<T>;

/** `P` if it goes along relations from the model `T`, and otherwise what was probably meant. */
export type CheckedInclude<T, P extends string> = string extends P
  ? P
  : T extends Serializable
    ? P extends NearestInclude<T, P>
      ? P
      : NearestInclude<T, P>
    : P;
