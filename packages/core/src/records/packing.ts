import { type Json, mapValues } from '../schema/json.js';
import type {
  ChangeSet,
  InstanceKey,
  InstanceRecord,
  InstanceUpdate,
  ValueChange,
} from './change-set.js';
import { applyPatch, type Patch, patchBetween } from './value-patch.js';

/** A field's change, in full or as a patch of its old value. */
export type PackedValue = ValueChange | { readonly patch: Patch };

/** An update in which a large value's change is a patch. */
export interface PackedUpdate extends Omit<InstanceUpdate, 'fields'> {
  readonly fields: Readonly<Record<string, PackedValue>>;
}

/**
 * A change set for someone who holds the state before it. An instance that is both removed and
 * added is a new one, which took the id of the old.
 */
export interface PackedChanges extends Omit<ChangeSet, 'updated'> {
  readonly updated: readonly PackedUpdate[];
  /** Instances that existed before, and that the reader has gained the right to, as they are after. */
  readonly arrived?: readonly InstanceRecord[] | undefined;
  /** Instances that the reader had the right to, and no longer has. They may or may not exist. */
  readonly left?: readonly InstanceKey[] | undefined;
  /** Those of `removed` that were erased, and whose records there have no values. */
  readonly erased?: readonly InstanceKey[] | undefined;
}

/** The same changes, with a patch wherever that is smaller than the value. */
export function packChanges(changes: PackedChanges): PackedChanges {
  const pack = (change: PackedValue): PackedValue => {
    const patch = 'patch' in change ? undefined : patchBetween(change.oldValue, change.newValue);
    return patch ? { patch } : change;
  };
  const updated = changes.updated.map((one) => ({ ...one, fields: mapValues(one.fields, pack) }));
  return { ...changes, updated };
}

/** What a field that held `before` holds after its change. */
export function unpackValue(before: Json, change: PackedValue): Json {
  return 'patch' in change ? applyPatch(before, change.patch) : change.newValue;
}
