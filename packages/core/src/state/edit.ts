import type { Row } from '../records/row.js';
import type { Key } from '../schema/fields/codec.js';
import type { Json } from '../schema/json.js';
import type { Field } from '../schema/model-info.js';
import type { Cell, Targets } from './cell.js';
import type { Dispatcher } from './dispatcher.js';
import type { Table } from './table.js';

/** The array methods that have an event of their own. */
export type ListMethod = 'push' | 'pop' | 'shift' | 'unshift' | 'splice' | 'sort' | 'reverse';

/** How a program made an edit. Edits that come from a change set have none. */
export interface Detail {
  /** The keys from the field down to the value that changed. */
  readonly path: readonly Key[];
  /** Whether the value at `path` was changed in place, rather than assigned. */
  readonly inPlace: boolean;
  readonly list?: {
    readonly method: ListMethod;
    readonly index: number;
    readonly added: readonly Json[];
    readonly removed: readonly Json[];
  };
}

interface Step {
  readonly cell: Cell;
  /** The cell's table at the time. */
  readonly table: Table | undefined;
  readonly slot: number;
  /** Set where it is not that of the operation. */
  readonly origin?: Origin;
}

/** One slot of a row took a new value. */
export interface SetEdit extends Step {
  readonly kind: 'set';
  readonly before: Json;
  readonly after: Json;
  readonly detail: Detail | undefined;
  /** The list, if this edit extended it in place. */
  readonly grown?: Json;
}

/** An instance was staged or unstaged. */
export interface MemberEdit extends Step {
  readonly kind: 'add' | 'remove';
  readonly table: Table;
  /** Its row at the time. An add keeps one only for listeners. */
  readonly row: Row | undefined;
  /** What a rollback needs to put back. */
  readonly targets: Targets | undefined;
  readonly displaced: Cell | undefined;
}

/** The smallest step of an operation, as the journal keeps it and listeners hear of it. */
export type Edit = SetEdit | MemberEdit;

/**
 * What caused an edit. A transaction's commit reaches its stage as `'remote'`. `'load'` is an
 * instance that arrives or goes on a stage with a part of the data, and is no change to the data.
 */
export type Origin = 'local' | 'remote' | 'checkout' | 'undo' | 'load';

/** Those who listen to a table or an instance. Which edits they want is their own affair. */
export interface Audience {
  /** Whether anyone may care about a slot. `ID` stands for adding and removing. */
  wants(slot: number): boolean;
  hear(edit: Edit, origin: Origin, dispatcher: Dispatcher): void;
  /** As `hear`, for a local assignment to a plain field. It needs no `Edit` to be made. */
  hearValue(cell: Cell, field: Field, before: Json, after: Json, dispatcher: Dispatcher): void;
}
