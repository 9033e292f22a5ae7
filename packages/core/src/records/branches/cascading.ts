import { causedBy, IntegrityError, named } from '../../schema/errors.js';
import type { FieldDescription, ModelDescription } from '../../schema/fields/description.js';
import type { InstanceKey, InstanceRecord } from '../change-set.js';
import { idsByModel } from '../erasing.js';
import { keyOf } from '../migrations/stored-constraints.js';
import { idsIn } from '../row.js';
import { byKey, rowsFor } from './finding.js';
import { type BranchRow, headOf, type StoredBranch } from './storage.js';
import type { BranchTables } from './tables.js';
import { type Work, wait } from './work.js';

// An erasure must not pass for an edit of the branch, nor hide one. So the `onDelete` rules are followed
// on the head alone, and the base loses just what the head does. A merge then never takes from the main
// line what only cascaded here. A base may be left with a ref to nothing, as a past revision may.

/** A ref field of a model. */
export interface Relation {
  readonly model: string;
  readonly field: FieldDescription;
  readonly target: string;
}

/** Every ref field of these models. */
export function relationsOf(schema: readonly ModelDescription[]): Relation[] {
  return schema.flatMap(({ name: model, fields }) =>
    fields.flatMap((field) => (field.target ? { model, field, target: field.target } : [])),
  );
}

/** The instances that a record refers to by one relation. */
export function targetsOf(record: InstanceRecord | null, relation: Relation): InstanceKey[] {
  if (record?.model !== relation.model) return [];
  return idsIn(record.values[relation.field.name]).map((id) => ({ model: relation.target, id }));
}

type Ref = readonly [referrer: string, relation: Relation];

/** Follows the removal of some instances through one branch, which is anchored at the present. */
export class Cascade {
  /** By `keyOf`, the rows that have been looked at, as they were. */
  readonly before = new Map<string, BranchRow>();
  /** The same rows as they are to be. */
  readonly after = new Map<string, BranchRow>();
  /** The instances that have gone along. */
  readonly followers: InstanceKey[] = [];
  readonly #gone = new Set<string>();
  /** By target, the refs that the head has or has had. */
  readonly #refs = new Map<string, Ref[]>();
  /** Refs to what has gone that do not cascade. A referrer that goes, however late, restricts nothing. */
  readonly #dangling: Ref[] = [];

  constructor(
    private readonly tables: BranchTables,
    private readonly branch: StoredBranch,
    private readonly relations: readonly Relation[],
  ) {}

  /** `rows` have all that refers to `keys` on the branch. It throws if a ref restricts. */
  *run(keys: readonly InstanceKey[], rows: readonly BranchRow[]): Work<void> {
    for (const key of keys) this.#gone.add(keyOf(key));
    for (const row of rows) this.#add(row);
    const erased = byKey(keys);
    for (let wave = keys; wave.length > 0; ) {
      const start = this.followers.length;
      for (const target of wave)
        for (const ref of this.#refs.get(keyOf(target)) ?? []) yield* this.#follow(ref);
      wave = this.followers.slice(start);
      yield* this.#addReferrers(wave.filter((key) => this.before.get(keyOf(key))?.base));
    }
    for (const ref of this.#dangling) this.#clear(ref);
    // The main line has cleared these too, which is no change of its own to conflict with.
    const clearing = this.relations.filter(({ field }) => field.onDelete === 'clear');
    for (const [key, row] of this.after) {
      const base = clearing.reduce((left, relation) => without(left, relation, erased), row.base);
      this.after.set(key, { ...row, base });
    }
  }

  #add(row: BranchRow): void {
    const key = keyOf(row);
    if (this.before.has(key) || this.#gone.has(key)) return;
    this.before.set(key, row);
    this.after.set(key, row);
    for (const relation of this.relations) this.#index([key, relation]);
  }

  #index(ref: Ref): void {
    for (const target of this.#targets(ref).map(keyOf))
      if (!this.#refs.get(target)?.push(ref)) this.#refs.set(target, [ref]);
  }

  /** What the branch shares with the main line has no row, and may refer to what goes only here. */
  *#addReferrers(targets: readonly InstanceKey[]): Work<void> {
    const ids = idsByModel(targets);
    for (const relation of this.relations) {
      const sought = ids.get(relation.target);
      if (!sought) continue;
      const { model, field } = relation;
      for (const base of yield* wait(this.tables.main.referrers(model, field, [...sought])))
        if (targetsOf(base, relation).some(({ id }) => sought.has(id)))
          this.#add({ model, id: base.id, base });
    }
  }

  *#follow(ref: Ref): Work<void> {
    if (this.#lost(ref).length === 0) return;
    yield* this.#takeBack(ref);
    if (this.#lost(ref).length === 0) return;
    const [key, { field }] = ref;
    if (field.onDelete !== 'cascade') return void this.#dangling.push(ref);
    const { model, id } = this.#row(key);
    this.after.set(key, { model, id, base: null });
    this.#gone.add(key);
    this.followers.push({ model, id });
  }

  /** Undoes the branch's edit that made a ref to what has gone, unless that leaves another ref dangling. */
  *#takeBack(ref: Ref): Work<void> {
    const [key, relation] = ref;
    const row = this.#row(key);
    const { base, head } = row;
    if (!base || !head) return;
    const { name, kind } = relation.field;
    const earlier = targetsOf(base, relation);
    if (kind === 'refs') {
      const known = byKey(earlier);
      const added = byKey(this.#lost(ref).filter((target) => !known.has(keyOf(target))));
      this.after.set(key, { ...row, head: without(head, relation, added) });
      return;
    }
    for (const [target, found] of yield* rowsFor(this.tables, this.branch, earlier))
      if (this.#gone.has(target) || !headOf(found)) return;
    const values = { ...head.values, [name]: base.values[name] ?? null };
    this.after.set(key, { ...row, head: { ...head, values } });
    this.#index(ref);
  }

  #clear(ref: Ref): void {
    const [key, relation] = ref;
    const [row, lost] = [this.#row(key), this.#lost(ref)];
    if (!lost[0]) return;
    if (relation.field.onDelete === 'restrict') {
      throw new IntegrityError(
        `On the branch ${JSON.stringify(this.branch.name)}, ${named(lost[0].model, lost[0].id)} ` +
          `cannot be removed, because ${named(row.model, row.id)} ${relation.field.name} refers to ` +
          'it. Nothing was erased. Mend that there, or update or delete the branch.',
        causedBy(lost[0]),
      );
    }
    const cleared = (record: InstanceRecord | null): InstanceRecord | null =>
      without(record, relation, byKey(lost));
    const head = row.head && { head: cleared(row.head) };
    this.after.set(key, { ...row, base: cleared(row.base), ...head });
  }

  #row(key: string): BranchRow {
    return this.after.get(key) as BranchRow;
  }

  #targets([key, relation]: Ref): InstanceKey[] {
    return targetsOf(headOf(this.#row(key)), relation);
  }

  #lost(ref: Ref): InstanceKey[] {
    return this.#targets(ref).filter((target) => this.#gone.has(keyOf(target)));
  }
}

/** A record without its refs to some instances by one relation. */
function without(
  record: InstanceRecord | null,
  relation: Relation,
  lost: ReadonlyMap<string, InstanceKey>,
): InstanceRecord | null {
  const targets = targetsOf(record, relation);
  const left = targets.filter((target) => !lost.has(keyOf(target))).map(({ id }) => id);
  if (!record || left.length === targets.length) return record;
  const { name, kind } = relation.field;
  return { ...record, values: { ...record.values, [name]: kind === 'refs' ? left : null } };
}
