import { type Json, own } from '../schema/json.js';
import type { Field } from '../schema/model-info.js';
import type { ModelSet } from '../schema/model-set.js';
import type { InstanceKey } from './change-set.js';
import type { PackedChanges } from './packing.js';
import { idsIn } from './row.js';

// A commit leaves traces, and needs certain traces to be absent from the commits between its base and
// itself. Each is a key that starts with its kind. If none is there, what was verified at the base
// still holds: the old values, the refs and the unique values.

const TOUCHED = 't';
const REMOVED = 'x';
const REFERRED_TO = 'r';
const TAKEN = 'u';
/** A ref or a unique value came as a patch, so it could be any. */
const UNKNOWN = '?';

const keyOf = (kind: string, model: string, name: unknown): string => `${kind}${model}\0${name}`;

/** Calls `note` with each ref that these changes make, and each unique value that they take. */
function eachClaim(
  { added, updated }: PackedChanges,
  models: ModelSet,
  note: (key: string) => void,
  refKind: string,
): void {
  const claim = (model: string, { name, type, target }: Field, stored: Json, old?: Json): void => {
    const key = type.modifiers.unique ? type.keyOf(stored) : null;
    if (key !== null) note(keyOf(TAKEN, `${model}.${name}`, key));
    if (!target) return;
    const kept = new Set(idsIn(old));
    const { modelName } = target();
    for (const id of idsIn(stored)) if (!kept.has(id)) note(keyOf(refKind, modelName, id));
  };
  for (const { model, values } of added)
    for (const field of models.byName.get(model)?.constrained ?? [])
      claim(model, field, values[field.name] ?? null);
  for (const { model, fields } of updated) {
    for (const field of models.byName.get(model)?.constrained ?? []) {
      const change = own(fields, field.name);
      if (change && 'patch' in change) note(UNKNOWN);
      else if (change) claim(model, field, change.newValue, change.oldValue);
    }
  }
}

/** What some commits have touched, against which a later one with the same base is judged. */
export class Footprint {
  readonly #traces = new Set<string>();

  constructor(private readonly models: ModelSet) {}

  add(changes: PackedChanges): void {
    const note = (key: string): void => void this.#traces.add(key);
    for (const list of [changes.added, changes.updated, changes.removed])
      for (const { model, id } of list) note(keyOf(TOUCHED, model, id));
    for (const { model, id } of changes.removed) note(keyOf(REMOVED, model, id));
    eachClaim(changes, this.models, note, REFERRED_TO);
  }

  /** Whether nothing that these changes alter, refer to or have read is among it. */
  admits(changes: PackedChanges, reads: readonly InstanceKey[]): boolean {
    const traces = this.#traces;
    let isClear = !traces.has(UNKNOWN);
    const need = (key: string): void => {
      isClear &&= key !== UNKNOWN && !traces.has(key);
    };
    for (const list of [changes.added, changes.updated, changes.removed, reads])
      for (const { model, id } of list) need(keyOf(TOUCHED, model, id));
    // A check sees who refers to an instance only through an inverse.
    const mirroring = reads.filter(({ model }) => this.models.byName.get(model)?.inverses.length);
    for (const list of [changes.removed, mirroring])
      for (const { model, id } of list) need(keyOf(REFERRED_TO, model, id));
    eachClaim(changes, this.models, need, REMOVED);
    return isClear;
  }
}
