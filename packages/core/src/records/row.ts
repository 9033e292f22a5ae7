import type { ModelDescription } from '../schema/fields/description.js';
import { equalJson, frozen, type Json, type JsonObject } from '../schema/json.js';
import { ID, type ModelInfo, ORDER } from '../schema/model-info.js';
import type { InstanceRecord } from './change-set.js';

/** An instance as its id, its order, and then its stored values in the order of `schema`. */
export type Row = [id: string, order: number, ...values: Json[]];

/** Insertion order. Ids settle ties, so that every stage agrees. */
export function compareRows(a: Row, b: Row): number {
  return a[ORDER] - b[ORDER] || (a[ID] < b[ID] ? -1 : Number(a[ID] > b[ID]));
}

export function sameRow(a: Row | undefined, b: Row | undefined): boolean {
  if (a === undefined || b === undefined) return a === b;
  for (let slot = ORDER; slot < a.length; slot++) {
    if (a[slot] !== b[slot] && !equalJson(a[slot], b[slot])) return false;
  }
  return true;
}

const NONE: readonly string[] = [];

/** The ids in the stored value of a `t.ref` or `t.refs`. */
export function idsIn(stored: Json | undefined): readonly string[] {
  return typeof stored === 'string' ? [stored] : ((stored as string[] | null) ?? NONE);
}

/** A row as a record, with its values under their names. */
export function recordOfRow({ name, fields }: ModelDescription, row: Row): InstanceRecord {
  const values: Record<string, Json> = {};
  let at = 2;
  for (const field of fields) values[field.name] = row[at++] as Json;
  return { model: name, id: row[0], order: row[1], values };
}

/** A record as a row. */
export function rowOfRecord({ fields }: ModelDescription, record: InstanceRecord): Row {
  const row = new Array(fields.length + 2) as Row;
  row[0] = record.id;
  row[1] = record.order;
  let at = 2;
  for (const field of fields) row[at++] = record.values[field.name] as Json;
  return row;
}

/** The values of a row by name. It must not be a cell's own row, whose lists may still grow. */
export function valuesOf(model: ModelInfo, row: Row): JsonObject {
  const values: Record<string, Json> = {};
  for (const field of model.fields) values[field.name] = frozen(row[field.slot] as Json);
  return values;
}
