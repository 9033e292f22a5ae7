import { type Json, own } from '../schema/json.js';
import type { FieldKey } from '../schema/keys.js';
import type { Field } from '../schema/model-info.js';
import type { ModelSet } from '../schema/model-set.js';
import type { InstanceKey } from './change-set.js';
import type { PackedChanges, PackedValue } from './packing.js';
import { idsIn } from './row.js';

// A commit leaves traces, and needs certain traces to be absent from the commits between its base and
// itself. Each is a key that starts with its kind. If none is there, what was verified at the base
// still holds: the old values, the refs and the unique values.

const TOUCHED = 't';
const REMOVED = 'x';
const REFERRED_TO = 'r';
const TAKEN = 'u';
/** Some value was taken under a unique rule. */
const TAKEN_SOME = 's';
/** An update set only some fields of a unique rule, so it could have taken any value. */
const TAKEN_ANY = 'a';
/** A ref or a unique value came as a patch, so it could be any. */
const UNKNOWN = '?';

const keyOf = (kind: string, model: string, name: unknown): string => `${kind}${model}\0${name}`;

/** Is told the trace that a claim leaves, and the one that would stand in its way. */
type Claim = (leaves: string, needsAbsent: string) => void;

/** Calls `claim` for each ref that these changes make, and each unique value that they take. */
function eachClaim({ added, updated }: PackedChanges, models: ModelSet, claim: Claim): void {
  const refer = ({ target }: Field, stored: Json, old?: Json): void => {
    if (!target) return;
    const kept = new Set(idsIn(old));
    const { modelName } = target();
    for (const id of idsIn(stored))
      if (!kept.has(id)) claim(keyOf(REFERRED_TO, modelName, id), keyOf(REMOVED, modelName, id));
  };
  /** `row` has only the slots that were set. */
  const take = (model: string, rule: FieldKey, row: readonly Json[]): void => {
    const values = rule.fields.map(({ slot }) => row[slot]);
    if (values.includes(null) || values.every((value) => value === undefined)) return;
    const trace = (kind: string, key: unknown = ''): string =>
      keyOf(kind, `${model}.${rule.name}`, key);
    if (values.length > 1) claim(trace(TAKEN_SOME), trace(TAKEN_ANY));
    if (values.includes(undefined)) claim(trace(TAKEN_ANY), trace(TAKEN_SOME));
    else {
      const taken = trace(TAKEN, rule.of(row));
      claim(taken, taken);
    }
  };
  const visit = (model: string, changeOf: (name: string) => PackedValue | undefined): void => {
    const { constrained = [], uniques = [] } = models.byName.get(model) ?? {};
    const row: Json[] = [];
    for (const field of constrained) {
      const change = changeOf(field.name);
      if (change && 'patch' in change) claim(UNKNOWN, UNKNOWN);
      else if (change) {
        row[field.slot] = change.newValue;
        refer(field, change.newValue, change.oldValue);
      }
    }
    for (const rule of uniques) take(model, rule, row);
  };
  for (const { model, values } of added)
    visit(model, (name) => ({ oldValue: null, newValue: values[name] ?? null }));
  for (const { model, fields } of updated) visit(model, (name) => own(fields, name));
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
    eachClaim(changes, this.models, note);
  }

  /** Whether nothing that these changes alter, refer to or have read is among it. */
  admits(changes: PackedChanges, reads: readonly InstanceKey[]): boolean {
    const isTouched = ({ model, id }: InstanceKey): boolean =>
      this.#traces.has(keyOf(TOUCHED, model, id));
    return !changes.updated.some(isTouched) && this.spares(changes, reads);
  }

  /** As `admits`, for a caller that merges its updates with whatever has touched the same instances. */
  spares(changes: PackedChanges, reads: readonly InstanceKey[]): boolean {
    const traces = this.#traces;
    let isClear = !traces.has(UNKNOWN);
    const need = (key: string): void => {
      isClear &&= key !== UNKNOWN && !traces.has(key);
    };
    for (const list of [changes.added, changes.removed, reads])
      for (const { model, id } of list) need(keyOf(TOUCHED, model, id));
    // A check sees who refers to an instance only through an inverse.
    const mirroring = reads.filter(({ model }) => this.models.byName.get(model)?.inverses.length);
    for (const list of [changes.removed, mirroring])
      for (const { model, id } of list) need(keyOf(REFERRED_TO, model, id));
    eachClaim(changes, this.models, (_, absent) => need(absent));
    return isClear;
  }
}
