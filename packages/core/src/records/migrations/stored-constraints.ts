import { causedBy, IntegrityError, named } from '../../schema/errors.js';
import type { Key } from '../../schema/fields/codec.js';
import type { FieldDescription, ModelDescription } from '../../schema/fields/description.js';
import type { Json } from '../../schema/json.js';
import type { FieldKey, KeyPart } from '../../schema/keys.js';
import { FIRST_VALUE, ID } from '../../schema/model-info.js';
import type { InstanceKey, InstanceRecord } from '../change-set.js';
import { idsIn, type Row, rowOfRecord } from '../row.js';

/**
 * Asks for the stored instances of a model that have one of these ids, or, with `field`, that hold
 * or refer to one of these values there. Values that count as equal, such as the decimals `1.0` and
 * `1.00`, or text in another case where the field has `ignoreCase`, are meant too. An answer may hold
 * more than was asked for.
 */
export interface Lookup {
  readonly model: string;
  readonly field?: FieldDescription;
  readonly values: readonly Json[];
}

/** Work that needs stored instances, and leaves it to its caller whether finding them takes time. */
export type Asking<T> = Generator<Lookup, T, Iterable<InstanceRecord>>;

/** One instance before and after a commit, under the stored models. */
export interface Transition {
  readonly before: InstanceRecord | undefined;
  after: InstanceRecord | undefined;
}

/** A stored relation, and whether the writer has seen to that itself. */
export interface Constraint {
  readonly model: ModelDescription;
  readonly field: FieldDescription;
  readonly isKnown: boolean;
}

/** The key of an instance among the transitions of a commit. */
export function keyOf({ model, id }: InstanceKey): string {
  return `${model}\0${id}`;
}

/** Adds what the removals lead to under the stored `onDelete` rules, or refuses them. */
export function* followRemovals(
  transitions: Map<string, Transition>,
  refsTo: (model: string) => readonly Constraint[],
): Asking<void> {
  const isGone = (model: string, id: string): boolean => {
    const found = transitions.get(keyOf({ model, id }));
    return found !== undefined && !found.after;
  };
  const referrers: [Transition, FieldDescription][] = [];
  let wave = [...transitions.values()].flatMap(({ before, after }) =>
    after ? [] : (before ?? []),
  );
  for (let isOwn = true; wave.length > 0; isOwn = false) {
    const removed = wave;
    wave = [];
    for (const target of new Set(removed.map(({ model }) => model))) {
      const values = removed.filter(({ model }) => model === target).map(({ id }) => id);
      for (const { model, field, isKnown } of refsTo(target)) {
        if (isKnown && isOwn) continue;
        const found = [...(yield { model: model.name, field, values })];
        const untouched = found.filter((record) => !transitions.has(keyOf(record)));
        for (const one of [
          ...transitions.values(),
          ...untouched.map((before): Transition => ({ before, after: before })),
        ]) {
          const { after } = one;
          if (after?.model !== model.name) continue;
          if (!idsIn(after.values[field.name]).some((id) => isGone(target, id))) continue;
          transitions.set(keyOf(after), one);
          if (field.onDelete !== 'cascade') referrers.push([one, field]);
          else {
            one.after = undefined;
            wave.push(after);
          }
        }
      }
    }
  }
  // A referrer that is itself removed, however late, restricts nothing.
  for (const [one, { name, kind, target = '', onDelete }] of referrers) {
    if (!one.after) continue;
    const { model, id, values } = one.after;
    const ids = idsIn(values[name]);
    if (onDelete === 'restrict') {
      const removed = ids.find((other) => isGone(target, other)) as string;
      throw new IntegrityError(
        `${named(target, removed)} cannot be removed, ` +
          `because ${named(model, id)} ${name} refers to it under the stored models.`,
        causedBy({ model: target, id: removed }),
      );
    }
    const cleared = kind === 'refs' ? ids.filter((other) => !isGone(target, other)) : null;
    one.after = { ...one.after, values: { ...values, [name]: cleared } };
  }
}

/** The first two rows that have one key. */
export function findDuplicate(rule: FieldKey, rows: readonly Row[]): [Row, Row] | undefined {
  const owners = new Map<Key | null, Row>();
  for (const row of rows) {
    const key = rule.of(row);
    const owner = owners.get(key);
    if (owner) return [owner, row];
    if (key !== null) owners.set(key, row);
  }
  return undefined;
}

/** Refuses values of a unique rule that another instance has, once the commit is stored. */
export function* checkUnique(
  transitions: ReadonlyMap<string, Transition>,
  model: ModelDescription,
  rule: FieldKey,
): Asking<void> {
  const rowOf = (record: InstanceRecord): Row => rowOfRecord(model, record);
  const touched: Row[] = [];
  const { slot } = rule.fields[0] as KeyPart;
  const values = new Set<Json>();
  for (const { before, after } of transitions.values()) {
    if (after?.model !== model.name) continue;
    const row = rowOf(after);
    const key = rule.of(row);
    touched.push(row);
    if (key !== null && key !== (before && rule.of(rowOf(before)))) values.add(row[slot] as Json);
  }
  if (values.size === 0) return;
  const field = model.fields[slot - FIRST_VALUE];
  const found = [...(yield { model: model.name, field, values: [...values] })];
  const others = found.filter((other) => !transitions.has(keyOf(other))).map(rowOf);
  const [owner, row] = findDuplicate(rule, others.concat(touched)) ?? [];
  if (!owner || !row) return;
  throw new IntegrityError(
    `${named(model.name, row[ID])} and ${named(model.name, owner[ID])} both have ` +
      `${rule.explain(row)} under the stored models. Change one of them, and commit again.`,
    causedBy(
      { model: model.name, id: row[ID] },
      rule.fields.map(({ name }) => name),
    ),
  );
}
