import { causedBy, IntegrityError, named } from '../../schema/errors.js';
import type { Json } from '../../schema/json.js';
import { type FieldKey, foldCase } from '../../schema/keys.js';
import { type Field, ID, infoOf, type ModelInfo } from '../../schema/model-info.js';
import type { Condition } from '../../schema/queries/condition.js';
import { Path } from '../../schema/queries/path.js';
import { type ChangeSet, changesByModel, type ModelChanges } from '../change-set.js';
import { findDuplicate } from '../migrations/stored-constraints.js';
import { idsIn, type Row } from '../row.js';
import { narrowed, type Picker, pickingAmong, pickingOf } from './picking.js';

// What a whole stage checks in memory, for a back repo to check on the rows that a commit is to be
// stored on. Each check throws an `IntegrityError`.

/** The name of an operator that only these checks use: `in`, but ignoring case. */
export const IN_ANY_CASE = 'inAnyCase';

/** How many rows' values are looked for at once. */
const BATCH = 256;

type Models = ReadonlyMap<string, ModelInfo>;

/** Refuses a repeated id, a repeated unique value, and a ref to nothing. */
export function* checkIntegrity(models: Models, changes: ChangeSet): Picker<void> {
  const parts = changesByModel(changes);
  for (const model of models.values()) {
    const own = parts.get(model.name);
    if (own?.added.length) yield* checkIds(model, own);
    for (const field of model.refs) {
      const target = infoOf(field.target());
      yield* checkRefs({ model, field, target }, own, parts.get(target.name));
    }
  }
  yield* checkUniques(models, changes, ({ uniques }) => uniques);
}

/** Refuses a repeated value under the unique rules that `rulesOf` gives. */
export function* checkUniques(
  models: Models,
  changes: ChangeSet,
  rulesOf: (model: ModelInfo) => readonly FieldKey<Field>[],
): Picker<void> {
  for (const [name, own] of changesByModel(changes)) {
    const model = models.get(name);
    if (model) for (const rule of rulesOf(model)) yield* checkUnique(model, rule, own);
  }
}

function idsOf(records: readonly { readonly id: string }[] = []): Set<string> {
  return new Set(records.map(({ id }) => id));
}

function* checkIds(model: ModelInfo, { added, removed }: ModelChanges): Picker<void> {
  const [stored = []] = yield [pickingAmong(model, 'id', idsOf(added))];
  const gone = idsOf(removed);
  const taken = new Set(stored.map(([id]) => id).filter((id) => !gone.has(id)));
  for (const { id } of added) {
    if (taken.has(id))
      throw new IntegrityError(
        `${named(model.name, id)} is already stored. Give it another id.`,
        causedBy({ model: model.name, id }),
      );
    taken.add(id);
  }
}

function* checkRefs(
  { model, field, target }: { model: ModelInfo; field: Field; target: ModelInfo },
  own: ModelChanges | undefined,
  targets: ModelChanges | undefined,
): Picker<void> {
  const { name } = field;
  const written = new Map<string, Json | undefined>();
  for (const { id } of own?.removed ?? []) written.set(id, null);
  for (const { id, values } of own?.added ?? []) written.set(id, values[name]);
  for (const { id, fields } of own?.updated ?? [])
    if (Object.hasOwn(fields, name)) written.set(id, fields[name]?.newValue);
  const present = idsOf(targets?.added);
  const gone = new Set([...idsOf(targets?.removed)].filter((id) => !present.has(id)));

  const sought = new Set([...written.values()].flatMap(idsIn));
  if (sought.size > 0) {
    const [stored = []] = yield [pickingAmong(target, 'id', sought)];
    for (const [id] of stored) if (!gone.has(id)) present.add(id);
  }
  for (const [id, value] of written) {
    const missing = idsIn(value).find((other) => !present.has(other));
    if (missing === undefined) continue;
    throw new IntegrityError(
      `${named(model.name, id)} ${name} refers to ${named(target.name, missing)}, which is not stored. ` +
        'Add that, or change the ref, and commit again.',
      causedBy({ model: model.name, id }, [name]),
    );
  }

  if (gone.size === 0) return;
  const [referrers = []] = yield [pickingAmong(model, name + (field.many ? '.*' : ''), gone)];
  const left = referrers.find(([id]) => !written.has(id));
  if (!left) return;
  const removed = idsIn(left[field.slot]).find((id) => gone.has(id)) as string;
  throw new IntegrityError(
    `${named(target.name, removed)} cannot be removed, because ${named(model.name, left[ID])} ${name} refers to it.`,
    causedBy({ model: target.name, id: removed }),
  );
}

function* checkUnique(model: ModelInfo, rule: FieldKey<Field>, own: ModelChanges): Picker<void> {
  const updates = own.updated.filter(({ fields }) =>
    rule.fields.some(({ name }) => Object.hasOwn(fields, name)),
  );
  const [stored = []] = updates.length > 0 ? yield [pickingAmong(model, 'id', idsOf(updates))] : [];
  const before = new Map(stored.map((row) => [row[ID], row]));
  const rowOf = (id: string, read: (field: Field) => Json | undefined): Row => {
    const row: Row = [id, 0];
    for (const field of rule.fields) row[field.slot] = read(field) ?? null;
    return row;
  };
  const rows = [
    ...updates.map(({ id, fields }) =>
      rowOf(id, ({ name, slot }) =>
        Object.hasOwn(fields, name) ? fields[name]?.newValue : before.get(id)?.[slot],
      ),
    ),
    ...own.added.map(({ id, values }) => rowOf(id, ({ name }) => values[name])),
  ].filter((row) => rule.of(row) !== null);

  const superseded = idsOf([...updates, ...own.removed]);
  let pair = findDuplicate(rule, rows);
  for (let start = 0; !pair && start < rows.length; start += BATCH) {
    const batch = rows.slice(start, start + BATCH);
    const tests = rule.fields.map((field) => {
      const values = new Set(batch.map((row) => row[field.slot] as Json));
      return rule.ignoreCase
        ? inAnyCase(model, field, [...values])
        : pickingAmong(model, field.name, values).condition;
    });
    const [holders = []] = yield [narrowed(pickingOf(model, {}), tests)];
    pair = findDuplicate(rule, holders.filter(([id]) => !superseded.has(id)).concat(batch));
  }
  if (!pair) return;
  const [owner, row] = pair;
  throw new IntegrityError(
    `${named(model.name, row[ID])} and ${named(model.name, owner[ID])} both have ` +
      `${rule.explain(row)}. Change one of them, and commit again.`,
    causedBy(
      { model: model.name, id: row[ID] },
      rule.fields.map(({ name }) => name),
    ),
  );
}

function inAnyCase(model: ModelInfo, { name }: Field, operand: Json[]): Condition {
  const folded = new Set((operand as string[]).map(foldCase));
  const holds = (stored: Json): boolean => stored !== null && folded.has(foldCase(`${stored}`));
  const operators = [{ name: IN_ANY_CASE, operand, holds }];
  const path = new Path(model, name);
  return { kind: 'test', path, operators, passes: holds, passesAbsent: false };
}
