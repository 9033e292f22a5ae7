import type { Instance } from '../../schema/model-types.js';
import type { ListMethod, Origin } from '../../state/edit.js';

/** The events that take a selector. */
export type PathEventName = 'change' | 'update' | 'add' | 'remove' | ListMethod;

/**
 * The payload of an event with a selector. Values are copies, with instances for refs. For `add`
 * and `remove`, `path` is empty and the one value is a snapshot of the instance.
 */
export interface ChangeEvent<T = Instance, Value = unknown> {
  readonly event: Exclude<PathEventName, 'update'>;
  /** The model's stored name. */
  readonly model: string;
  readonly instance: T;
  /** The last segment of `path`. */
  readonly key: string;
  /** From the instance to the value, with current indexes: `'comments.2.title'`. */
  readonly path: string;
  readonly oldValue: Value;
  readonly newValue: Value;
  readonly origin: Origin;
}

/** The payload of an array event. `oldValue` and `newValue` are the whole array. */
export interface ListEvent<T = Instance, Item = unknown> extends ChangeEvent<T, Item[]> {
  readonly index: number;
  readonly added: Item[];
  readonly removed: Item[];
}
