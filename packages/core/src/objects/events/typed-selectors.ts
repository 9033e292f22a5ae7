import type { ClassesOf, Instance, Serializable, StoredKeys } from '../../schema/model-types.js';
import type { StageEvents } from '../../state/dispatcher.js';
import type { ListMethod } from '../../state/edit.js';
import type { Unsubscribe } from '../reactive/subscribable.js';
import type { ChangeEvent, ListEvent, PathEventName } from './event-types.js';

// A selector is checked by walking it, not against a list of all paths, so the cost of checking
// one does not grow with the size of the schema.

type Leaf = string | number | bigint | boolean | Date | Uint8Array | Set<unknown>;

/** The segments that can follow a value of type `T`. */
type Segments<T> = unknown extends T
  ? string
  : T extends Leaf | Serializable | null | undefined
    ? never
    : T extends readonly unknown[]
      ? `${number}` | '*'
      : T extends ReadonlyMap<unknown, unknown>
        ? string
        : (keyof T & string) | '*';

type Child<T, Segment> = unknown extends T
  ? unknown
  : T extends Leaf | Serializable | null | undefined
    ? never
    : T extends readonly (infer Item)[]
      ? Item
      : T extends ReadonlyMap<unknown, infer Item>
        ? Item
        : Segment extends '*'
          ? T[keyof T]
          : T[Segment & keyof T];

/** `Path` itself if it exists under `T`, and otherwise the paths that were probably meant. */
type Checked<T, Path extends string> = Path extends `${infer Head}.${infer Rest}`
  ? Head extends Segments<T>
    ? `${Head}.${Checked<Child<T, Head>, Rest>}`
    : Segments<T>
  : Path extends Segments<T>
    ? Path
    : Segments<T>;

type At<T, Path extends string> = Path extends `${infer Head}.${infer Rest}`
  ? At<Child<T, Head>, Rest> | ([Extract<T, null | unknown[]>] extends [never] ? never : undefined)
  : Child<T, Path> | (T extends null | unknown[] | Map<unknown, unknown> ? undefined : never);

/** An edit further down reports its own values, so only a leaf has a known type. */
type Reported<V> = [V] extends [Leaf | Serializable | null | undefined] ? V : unknown;

type FieldsOf<T> = T extends unknown ? { [K in StoredKeys<T>]: T[K] } : never;

type IsLoose<T> = 0 extends 1 & T ? true : string extends keyof T ? true : false;

/** Worked out once for a stage's models, so that each selector is one look-up. */
type ByName<Models> = {
  [C in ClassesOf<Models> as C['modelName']]: C extends { prototype: infer T } ? T : never;
};

type Named<Models, Name> = ByName<Models>[(Name extends '*' ? string : Name) &
  keyof ByName<Models>];

type Names<Models> = ClassesOf<Models>['modelName'] | '*';

/** A stage's selector, checked against its models. */
export type Selector<Models, S extends string> = true extends
  | IsLoose<Models>
  | (string extends S ? true : false)
  ? S
  : S extends `${infer Name}.${infer Path}`
    ? Name extends Names<Models>
      ? `${Name}.${Checked<FieldsOf<Named<Models, Name>>, Path>}`
      : Names<Models>
    : S extends Names<Models>
      ? S
      : Names<Models>;

type Payload<E, T, Value> = E extends ListMethod
  ? ListEvent<T, NonNullable<Value> extends readonly (infer Item)[] ? Item : unknown>
  : ChangeEvent<T, Reported<Value>>;

type StagePayload<Models, E, S extends string> = true extends
  | IsLoose<Models>
  | (string extends S ? true : false)
  ? Payload<E, Instance, unknown>
  : S extends `${infer Name}.${infer Path}`
    ? Payload<E, Named<Models, Name>, At<FieldsOf<Named<Models, Name>>, Path>>
    : Payload<E, Named<Models, S>, unknown>;

type Checking<S, Valid> = S extends Valid ? S : Valid;

/** The shape of a stage's `on`, `once` and `off`. */
export interface StageListen<Models, Result> {
  <E extends keyof StageEvents>(event: E, listener: (payload: StageEvents[E]) => void): Result;
  <E extends PathEventName>(
    event: E,
    listener: (event: StagePayload<Models, E, '*'>) => void,
  ): Result;
  <E extends PathEventName>(
    event: E,
    selector: RegExp,
    listener: (event: StagePayload<Models, E, '*'>) => void,
  ): Result;
  <E extends PathEventName, S extends string>(
    event: E,
    selector: Checking<S, Selector<Models, S>>,
    listener: (event: StagePayload<Models, E, S>) => void,
  ): Result;
}

interface InstanceListen<T, Result> {
  <E extends PathEventName>(event: E, listener: (event: Payload<E, T, unknown>) => void): Result;
  <E extends PathEventName>(
    event: E,
    selector: RegExp,
    listener: (event: Payload<E, T, unknown>) => void,
  ): Result;
  <E extends PathEventName, S extends string>(
    event: E,
    selector: string extends S
      ? S
      : T extends Serializable
        ? Checking<S, Checked<FieldsOf<T>, S>>
        : S,
    listener: (
      event: Payload<
        E,
        T,
        string extends S ? unknown : T extends Serializable ? At<FieldsOf<T>, S> : unknown
      >,
    ) => void,
  ): Result;
}

/** The events of one instance, from `observe`. */
export interface Observer<T> {
  /** Listens until the returned function is called. */
  readonly on: InstanceListen<T, Unsubscribe>;
  /** Listens for one event. */
  readonly once: InstanceListen<T, Unsubscribe>;
  /** Stops a listener that was added with the same arguments. */
  readonly off: InstanceListen<T, void>;
}
