/** A stored value of a type that the models no longer describe. */
// biome-ignore lint/suspicious/noExplicitAny: old data has no declared type left to check against
export type OldValue = any;

/** An instance during a migration: its id, and its fields in stored form, with refs as ids. */
export interface OldInstance {
  readonly id: string;
  [field: string]: OldValue;
}

/** All the data, for a migration that works across instances. Edit the instances in place. */
export interface MigrationData {
  all(model: string): OldInstance[];
  get(model: string, id: string): OldInstance | undefined;
  /** Adds an instance after all others. Fields that are left out take their defaults. */
  add(model: string, values: { readonly id: string; [field: string]: unknown }): OldInstance;
  remove(model: string, id: string): void;
}

/**
 * A change to stored data that cannot be worked out from the models. It runs once, and its parts
 * run in the order below. A path is `Model.field`, and may go on into nested values, with `*` for
 * each item: `Post.comments.*.title`.
 */
export interface Migration {
  /** Recorded in the back repo, so it must never change. */
  readonly name: string;
  /** Gives the new value for each old one at a path. Absent values are left absent. */
  readonly convert?: Readonly<Record<string, (value: OldValue, instance: OldInstance) => unknown>>;
  /** Gives a value wherever there is none at a path. */
  readonly fill?: Readonly<Record<string, (instance: OldInstance) => unknown>>;
  /** Anything else, such as removing duplicates or splitting a model. It must be synchronous. */
  run?(data: MigrationData): void;
  /** The models and fields whose data is to be deleted. */
  readonly drop?: readonly string[];
}

/** What opening a back repo would do to it. */
export interface MigrationPlan {
  /** Each change in words. There are none when the back repo is up to date. */
  readonly steps: readonly string[];
  /** Why opening would be refused, and what to write. There are none when it would succeed. */
  readonly problems: readonly string[];
  /** Set when later models are stored, which these would work beside and leave as they are. */
  readonly isEarlier?: true;
}
