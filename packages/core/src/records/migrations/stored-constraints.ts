import { IntegrityError, named } from '../../schema/errors.js';
import type { FieldDescription, ModelDescription } from '../../schema/fields/description.js';
import { show } from '../../schema/fields/refusal.js';
import type { Json } from '../../schema/json.js';
import type { InstanceKey, InstanceRecord } from '../change-set.js';
import { idsIn } from '../row.js';
import { describedField } from './described-fields.js';

/**
 * Asks for the stored instances of a model that have one of these ids, or, with `field`, that hold
 * or refer to one of these values there. Values that count as equal, such as the decimals `1.0` and
 * `1.00`, are meant too. An answer may hold more than was asked for.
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

/** A stored field that bears on other instances, and whether the writer has seen to that itself. */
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
      throw new IntegrityError(
        `${named(target, ids.find((other) => isGone(target, other)) as string)} cannot be removed, ` +
          `because ${named(model, id)} ${name} refers to it under the stored models.`,
      );
    }
    const cleared = kind === 'refs' ? ids.filter((other) => !isGone(target, other)) : null;
    one.after = { ...one.after, values: { ...values, [name]: cleared } };
  }
}

/** Refuses a value of a unique field that another instance has, once the commit is stored. */
export function* checkUnique(
  transitions: ReadonlyMap<string, Transition>,
  { model, field }: Constraint,
): Asking<void> {
  const type = describedField(field);
  const valueIn = (record: InstanceRecord | undefined): Json => record?.values[field.name] ?? null;
  const touched = [...transitions.values()].filter(({ after }) => after?.model === model.name);
  const values = touched
    .filter(({ before, after }) => type.keyOf(valueIn(before)) !== type.keyOf(valueIn(after)))
    .map(({ after }) => valueIn(after))
    .filter((value) => value !== null);
  if (values.length === 0) return;
  const found = [...(yield { model: model.name, field, values })];
  const owners = new Map<unknown, string>();
  for (const record of [
    ...found.filter((other) => !transitions.has(keyOf(other))),
    ...touched.map(({ after }) => after as InstanceRecord),
  ]) {
    const key = type.keyOf(valueIn(record));
    const owner = key === null ? undefined : owners.get(key);
    if (owner !== undefined) {
      throw new IntegrityError(
        `${named(model.name, record.id)} and ${named(model.name, owner)} both have ` +
          `${show(valueIn(record))} as ${field.name}, which is unique under the stored models. ` +
          'Change one of them, and commit again.',
      );
    }
    owners.set(key, record.id);
  }
}
