import type { Issue } from './errors.js';
import type { Check } from './fields/check.js';
import type { Meta } from './fields/description.js';
import type { AnyField, Fields } from './fields/field-type.js';
import type { InputsOf, InversesOf, ValuesOf } from './fields/infer.js';
import type { JsonObject } from './json.js';

/** Any instance of any model. */
export interface Instance {
  readonly id: string;
}

/** What the instances of a declared model have besides their fields. */
export interface Serializable extends Instance {
  /** The id and the fields in their stored forms, with ids for refs. `M.from` reads it back. */
  toJSON(): JsonObject;
}

/** The fields that `timestamps: true` adds. `updatedAt` is set when a change is committed. */
export interface Timestamps {
  readonly createdAt: Date;
  readonly updatedAt: Date;
}

type Checked<F extends Fields, Stamped> = Instance &
  ValuesOf<F> &
  InversesOf<F> &
  (Stamped extends true ? Timestamps : unknown);

/**
 * Lets the compiler accept a check without comparing its signature, which would need the very
 * class that is being declared if the check reads a ref to it.
 */
// biome-ignore lint/complexity/noBannedTypes: see above
type Unexamined = Function;

type KeyField<F, Stamped> = NoInfer<
  (keyof F & string) | (Stamped extends true ? keyof Timestamps : never)
>;

/** The third argument of `model`. */
export interface ModelOptions<F extends Fields = Fields, Stamped extends boolean = boolean> {
  /** The field that names an instance in lists and messages. */
  readonly label?: keyof F & string;
  /** Lists of fields whose values no two instances may have all alike. Absent values do not count. */
  readonly unique?: readonly (readonly KeyField<F, Stamped>[])[];
  /** Lists of fields to index together, for queries that give the first ones. */
  readonly indexes?: readonly (readonly KeyField<F, Stamped>[])[];
  /** Adds `createdAt` and `updatedAt`. */
  readonly timestamps?: Stamped;
  /** A rule across fields, run after each edit, or at the end of a batch. */
  readonly check?: Check<NoInfer<Checked<F, Stamped>>> | Unexamined;
  /** Earlier stored names of the model, whose data and history it takes over. */
  readonly renamedFrom?: string | readonly string[];
  readonly meta?: Meta;
}

type Constructor<T> = abstract new (init: never) => T;

/** What every model class has. */
export interface ModelStatics<Name extends string = string> {
  /** The stored name. */
  readonly modelName: Name;
  /** The type of each field, including inverses and timestamps. */
  readonly fields: Readonly<Record<string, AnyField>>;
  /**
   * Makes an instance from a form, a file's row or another model's instance. It matches fields by
   * name, drops unknown keys, converts text such as `'13'` or `'yes'`, and takes ids for refs.
   */
  from<T>(this: Constructor<T>, loose: unknown): T;
  /** Every issue that `from` would refuse `loose` for. It is empty when there are none. */
  validate(loose: unknown): Issue[];
  /** Stands for the instance with this id, which is looked up on staging. */
  ref<T>(this: Constructor<T>, id: string): T;
  /** Stands for a `t.custom` or `t.bytes` value in its stored form, as code backups write it. */
  encoded<T = never>(stored: unknown): T;
}

/** Any class that extends the result of `model`. */
export interface ModelClass<T extends Instance = Instance> extends ModelStatics {
  new (init: never): T;
}

/** What `new M()` takes. */
export type Init<F extends Fields, Stamped = false> = InputsOf<F> & {
  id?: string | undefined;
} & (Stamped extends true ? Partial<Timestamps> : unknown);

/** The class that `model` returns. */
export interface Model<Name extends string, F extends Fields, Stamped extends boolean = false>
  extends ModelStatics<Name> {
  /** Carries the fields for inference. It does not exist at run time. */
  readonly '~fields': F;
  new (
    ...init: [Exclude<RequiredKeys<F>, undefined>] extends [never]
      ? [init?: Init<F, Stamped>]
      : [init: Init<F, Stamped>]
  ): Serializable & ValuesOf<F> & InversesOf<F> & (Stamped extends true ? Timestamps : unknown);
}

type RequiredKeys<F extends Fields> = {
  [K in keyof F]: F[K] extends { '~types': { omittable: true } | { relation: { kind: 'inverse' } } }
    ? never
    : K;
}[keyof F];

/** An object or module of model classes. Its other members are ignored. */
// biome-ignore lint/suspicious/noExplicitAny: lets a stage of any models be passed as a `Stage`
export type AnyModels = any;

/** The model classes among `Models`. */
export type ClassesOf<Models> = Extract<
  Models extends readonly (infer Item)[] ? Item : Models[keyof Models],
  { readonly modelName: string }
>;

/** A value in a snapshot: frozen, and with ids for refs. */
export type Frozen<T> = T extends Date | Uint8Array | ((...args: never) => unknown)
  ? T
  : T extends ReadonlyMap<infer K, infer V>
    ? ReadonlyMap<K, Frozen<V>>
    : T extends ReadonlySet<infer V>
      ? ReadonlySet<V>
      : T extends object
        ? { readonly [K in keyof T]: Frozen<T[K]> }
        : T;

/** The keys of an instance that are stored fields, which leaves out methods and inverses. */
export type StoredKeys<T> = {
  [K in keyof T]-?: [T[K]] extends [(...args: never) => unknown]
    ? never
    : [T[K]] extends [readonly Serializable[]]
      ? [T[K]] extends [unknown[]]
        ? K
        : never
      : K;
}[keyof T] &
  string;
