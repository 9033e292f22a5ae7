import { refusalOf } from '../../objects/nested/handed-out.js';
import { idsIn } from '../../records/row.js';
import { causedBy, IntegrityError } from '../../schema/errors.js';
import type { Key } from '../../schema/fields/codec.js';
import type { FieldKey } from '../../schema/keys.js';
import type { Cell } from '../../state/cell.js';
import type { Delta, Place } from '../../state/delta.js';
import { checkAcrossFields } from '../../state/instantiate.js';
import type { Store } from '../../state/store.js';
import type { Table } from '../../state/table.js';
import { allDeltas } from './status.js';

/** The uncommitted changes to these instances and to those that they need, or to all. */
export function selectDeltas(store: Store, only: readonly Place[] | undefined): Delta[] {
  const all = allDeltas(store);
  if (!only) return all;
  // What each change supplies to others: an instance, the release of a ref, or a unique value.
  const suppliers = new Map<string, Delta[]>();
  const offer = (key: string, delta: Delta): void => {
    if (!suppliers.get(key)?.push(delta)) suppliers.set(key, [delta]);
  };
  for (const delta of all) {
    const { table, id, before, row } = delta;
    offer(keyOf('self', table, id), delta);
    if (!before) offer(keyOf('adds', table, id), delta);
    for (const key of refKeys('releases', table, before)) offer(key, delta);
    for (const key of uniqueKeys(table, before, row)) offer(key, delta);
  }
  const chosen = new Set<Delta>();
  const take = (key: string): void => {
    for (const delta of suppliers.get(key) ?? []) chosen.add(delta);
    suppliers.delete(key);
  };
  for (const { table, id } of only) take(keyOf('self', table, id));
  for (const { table, id, before, row } of chosen) {
    if (!row) take(keyOf('releases', table, id));
    refKeys('adds', table, row).forEach(take);
    uniqueKeys(table, row, before).forEach(take);
  }
  return all.filter((delta) => chosen.has(delta));
}

function keyOf(role: string, table: Table, value: unknown): string {
  return `${role}\0${table.model.name}\0${value}`;
}

function refKeys(role: string, table: Table, row: Delta['row']): string[] {
  return table.model.refs.flatMap((field) =>
    idsIn(row?.[field.slot]).map((id) => keyOf(role, table.targetTable(field), id)),
  );
}

/** The unique values that `row` has and `other` does not. */
function uniqueKeys(table: Table, row: Delta['row'], other: Delta['row']): string[] {
  return table.model.uniques.flatMap((rule) => {
    const key = newKey(rule, row, other);
    return key === null ? [] : [keyOf(`unique ${rule.name}`, table, key)];
  });
}

/** The key that `row` has under a rule, unless `other` has it too. */
function newKey(rule: FieldKey, row: Delta['row'], other: Delta['row']): Key | null {
  if (!row || (other && rule.fields.every(({ slot }) => row[slot] === other[slot]))) return null;
  const key = rule.of(row);
  return other && key === rule.of(other) ? null : key;
}

/** Refuses changes with an invalid edit in place, a duplicate unique value or a failing check. */
export function verifyDeltas(deltas: readonly Delta[]): void {
  for (const { row, cell } of deltas) {
    if (!row || !cell) continue;
    const refusal = refusalOf(cell);
    if (refusal) throw refusal;
    checkAcrossFields(cell);
  }
  verifyUniques(deltas, refuse);
}

function refuse(error: IntegrityError): never {
  throw error;
}

/** Tells `report` of each unique value that these changes would repeat. */
export function verifyUniques(
  deltas: readonly Delta[],
  report: (error: IntegrityError) => unknown,
): void {
  let chosen: Set<Cell | undefined> | undefined;
  for (const { table, before, row, cell } of deltas) {
    if (!row || !cell) continue;
    for (const rule of table.model.uniques) {
      const key = newKey(rule, row, before);
      for (const other of key === null ? [] : table.sharing(rule, key)) {
        if (other === cell) continue;
        chosen ??= new Set(deltas.map((delta) => delta.cell));
        const committed = other.base === undefined ? other.row : other.base;
        if (chosen.has(other) || (committed && rule.of(committed) === key))
          report(duplicate(cell, other, rule));
      }
    }
  }
}

function duplicate(cell: Cell, other: Cell, rule: FieldKey): IntegrityError {
  return new IntegrityError(
    `${cell.title} and ${other.title} both have ${rule.explain(cell.row)}. ` +
      'Change one of them, and commit again.',
    causedBy(
      cell.key,
      rule.fields.map(({ name }) => name),
    ),
  );
}

/** Sets `updatedAt` in the rows that are about to be stored, unless the program has set it. */
export function stampDeltas(deltas: readonly Delta[], time: Date): void {
  for (const { table, before, row } of deltas) {
    const slot = table.model.updatedAt?.slot;
    if (slot && before && row && before[slot] === row[slot]) row[slot] = time.toISOString();
  }
}

/** Whether verifying these changes ran a check that can reach other instances. */
export function mayReadOthers(deltas: readonly Delta[]): boolean {
  return deltas.some(
    ({ table: { model } }) => model.check && model.refs.length + model.inverses.length > 0,
  );
}
