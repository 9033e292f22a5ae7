import type {
  Fields,
  InstanceKey,
  Json,
  JsonObject,
  ModelClass,
  Stage,
  Timestamps,
  ValuesOf,
} from '@stagekit/core';
import type { User } from './auth.js';

/** What a client may do to an instance. */
export type Action = 'read' | 'create' | 'update' | 'delete';

/** What a rule judges. Values are in JSON form, and for a read both are the current ones. */
export interface RuleContext<Values = JsonObject> {
  readonly user: User | null;
  readonly action: Action;
  readonly model: string;
  /** `null` for a create. */
  readonly oldValues: Values | null;
  /** `null` for a delete. */
  readonly newValues: Values | null;
  /** For looking up other instances, as they were before the write. */
  readonly stage: Stage;
  /** As `stage`, but it may hold the client's edits, so it is no proof of anyone's rights. */
  readonly draft: Stage;
  /** The removed instance, if this delete or update is only what its `onDelete` rule asks for. */
  readonly cause?: InstanceKey | undefined;
}

/** A condition as in a query, or `true` for every instance and `false` for none. */
export type RuleCondition = Readonly<Record<string, unknown>> | boolean;

/** A rule that allows the instances which match a condition, and so can use indexes. */
export interface WhereRule {
  /** The condition for a user. It is synchronous, and is not called for a guest. */
  readonly where: (context: {
    readonly user: User;
    readonly cause?: InstanceKey | undefined;
  }) => RuleCondition;
  /** The condition for a guest. The default is `false`. */
  readonly guests?: RuleCondition | undefined;
}

/** Anyone, any user, the owner or an admin, admins alone, a condition, or a synchronous test. */
export type Rule<Values = JsonObject> =
  'guest' | 'auth' | 'owner' | 'admin' | WhereRule | ((context: RuleContext<Values>) => boolean);

/** A rule about the whole stage. */
export type StageRule =
  'guest' | 'auth' | 'admin' | ((context: { readonly user: User | null }) => boolean);

/** Some fields of a model, for everyone or by user. */
export type FieldNames = readonly string[] | ((user: User | null) => readonly string[]);

/** The rules of one model. */
export interface ModelAccess<Values = JsonObject>
  extends Readonly<Partial<Record<Action, Rule<Values>>>> {
  /** The rule for whichever of create, update and delete has none. */
  readonly write?: Rule<Values>;
  /** The string or ref field that holds the owner's user id, or `'id'`. */
  readonly owner?: string;
  /** Fields that REST and readable sync withhold, and that no client may write. */
  readonly hidden?: FieldNames;
  /** Fields that no client may write. */
  readonly readOnly?: FieldNames;
}

/** The model classes in an object, module or list. */
export type ClassesOf<Models> = Extract<
  Models extends readonly (infer Item)[] ? Item : Models[keyof Models],
  ModelClass
>;

type JsonForm<T> = T extends string | number | boolean | null
  ? T
  : T extends Date | bigint | { toJSON(): JsonObject }
    ? string
    : T extends readonly (infer Item)[]
      ? readonly (Item extends string ? Item : Item extends { toJSON(): unknown } ? string : Json)[]
      : Json;

type Declared<M> = M extends { readonly '~fields': infer F extends Fields }
  ? ValuesOf<F> & { id: string } & (M extends ModelClass<infer T> ? Stamps<T> : unknown)
  : never;

type Stamps<T> = T extends Timestamps ? Timestamps : unknown;

/** The values of a model's instances as rules get them: in JSON form, with ids for refs. */
export type RuleValues<M> = [Declared<M>] extends [never]
  ? JsonObject
  : { readonly [K in keyof Declared<M>]: JsonForm<Declared<M>[K]> };

type AccessByModel<Models> = unknown extends Models
  ? Readonly<Record<string, ModelAccess>>
  : string extends ClassesOf<Models>['modelName']
    ? Readonly<Record<string, ModelAccess>>
    : { readonly [M in ClassesOf<Models> as M['modelName']]?: ModelAccess<RuleValues<M>> } & {
        readonly '*'?: ModelAccess;
      };

/** Who may do what. With `Models`, the values that rules get are typed. */
export interface Access<Models = unknown> {
  /** By the model's stored name. `'*'` stands for each model that is not listed. */
  readonly models?: AccessByModel<Models>;
  /**
   * With `'readable'`, anyone may use `http`, and gets what `read` and `hidden` allow them. A rule
   * says who may read the whole stage and its history, hidden fields included.
   */
  readonly sync?: StageRule | 'readable';
  /** Who may make, edit, merge and delete branches, of those who may read everything. */
  readonly branches?: StageRule;
  /** Who may drop history. */
  readonly prune?: StageRule;
  /** Who may erase instances from history. They need the right to remove them too. */
  readonly erase?: StageRule;
  /** Whose sync commits keep their own timestamps, as restoring a backup needs. By default nobody's. */
  readonly timestamps?: StageRule;
}
