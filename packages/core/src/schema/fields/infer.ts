import type { Fields } from './field-type.js';

/** Marks a relation. The thunk is kept unopened so that models can refer to each other. */
export interface Related<Kind, Thunk> {
  readonly kind: Kind;
  readonly thunk: Thunk;
}

type Target<Thunk> = Thunk extends () => { prototype: infer Instance } ? Instance : never;

type Resolved<Relation, Plain, Many extends 'value' | 'input'> =
  Relation extends Related<infer Kind, infer Thunk>
    ? Kind extends 'ref'
      ? Target<Thunk> | (Plain & null)
      : [Kind, Many] extends ['refs', 'value']
        ? Target<Thunk>[]
        : readonly Target<Thunk>[]
    : Plain;

/** What a field of this type reads as. */
export type ValueOf<T> = T extends { '~types': { value: infer V; relation: infer R } }
  ? Resolved<R, V, 'value'>
  : never;

/** What a field of this type is given as. */
export type InputOf<T> = T extends { '~types': { input: infer I; relation: infer R } }
  ? Resolved<R, I, 'input'>
  : never;

export type IsInverse = { '~types': { relation: { kind: 'inverse' } } };
type IsOmittable = { '~types': { omittable: true } };

// These map over `keyof F` and only filter keys, which lets an editor's rename reach every use.

export type ValuesOf<F extends Fields> = {
  -readonly [K in keyof F as F[K] extends IsInverse ? never : K]: ValueOf<F[K]>;
};

/** The read-only lists that an instance has for its `t.inverse` fields. */
export type InversesOf<F extends Fields> = {
  readonly [K in keyof F as F[K] extends IsInverse ? K : never]: ValueOf<F[K]>;
};

export type InputsOf<F extends Fields> = {
  [K in keyof F as F[K] extends IsOmittable | IsInverse ? never : K]: InputOf<F[K]>;
} & {
  [K in keyof F as F[K] extends IsOmittable ? K : never]?: InputOf<F[K]> | undefined;
};
