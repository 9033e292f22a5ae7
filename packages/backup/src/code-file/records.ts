import {
  type BackRepo,
  type ChangeSet,
  type Instance,
  type InstanceKey,
  type InstanceRecord,
  type Json,
  type ModelDescription,
  type Row,
  Stage,
} from '@stagekit/core';
import type { Models } from '../format.js';

const keyOf = ({ model, id }: InstanceKey): string => `${model}\0${id}`;

/** New rows for records, as a stage loads them. */
export function rowsOf(
  schema: readonly ModelDescription[],
  records: readonly InstanceRecord[],
): Map<string, Row[]> {
  const tables = new Map(schema.map(({ name, fields }) => [name, { fields, rows: [] as Row[] }]));
  for (const { model, id, order, values } of records) {
    const table = tables.get(model);
    table?.rows.push([id, order, ...table.fields.map(({ name }) => values[name] as Json)]);
  }
  return new Map([...tables].map(([name, { rows }]) => [name, rows]));
}

/** The records after a change set, in insertion order. */
export function recordsAfter(
  records: readonly InstanceRecord[],
  { added, updated, removed }: ChangeSet,
): InstanceRecord[] {
  const gone = new Set(removed.map(keyOf));
  const updates = new Map(updated.map((update) => [keyOf(update), update]));
  const kept = records.flatMap((record) => {
    const key = keyOf(record);
    const update = updates.get(key);
    if (!update) return gone.has(key) ? [] : record;
    const values = { ...record.values };
    for (const [name, { newValue }] of Object.entries(update.fields)) values[name] = newValue;
    return { ...record, values, order: update.order?.newValue ?? record.order };
  });
  return kept
    .concat(added)
    .sort((a, b) => a.order - b.order || (a.id < b.id ? -1 : Number(a.id > b.id)));
}

/**
 * The records of a file's instances. They pass through a stage that held the `earlier` rows, which
 * keeps the order of each that did not move, and judges unique fields and rules as a commit does.
 */
export async function checkedRecords(
  models: Models,
  instances: readonly Instance[],
  earlier: ReadonlyMap<string, Row[]>,
): Promise<InstanceRecord[]> {
  const backRepo: BackRepo = {
    open: async () => {},
    load: async () => ({ revision: 0, rows: earlier }),
    commit: async ({ parent, changes: _, ...rest }) => ({
      commit: { ...rest, revision: parent + 1 },
    }),
    close: async () => {},
  };
  const stage = await Stage.open(models, { backRepo });
  try {
    stage.replace(instances);
    const records = stage.records();
    await stage.commit();
    return records;
  } finally {
    await stage.close();
  }
}
