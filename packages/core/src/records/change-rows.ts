import type { ModelDescription } from '../schema/fields/description.js';
import type { Json } from '../schema/json.js';
import { FIRST_VALUE, ORDER } from '../schema/model-info.js';
import type { ModelChanges } from './change-set.js';
import { type Row, rowOfRecord } from './row.js';

/** Makes one model's changes to its rows by id, in place. Every updated row must be among them. */
export function changeRows(
  model: ModelDescription,
  rows: Map<string, Row>,
  { added, updated, removed }: ModelChanges,
): void {
  for (const { id } of removed) rows.delete(id);
  for (const record of added) rows.set(record.id, rowOfRecord(model, record));
  for (const { id, fields, order } of updated) {
    const row = rows.get(id) as Row;
    if (order) row[ORDER] = order.newValue;
    model.fields.forEach(({ name }, at) => {
      if (Object.hasOwn(fields, name)) row[FIRST_VALUE + at] = fields[name]?.newValue as Json;
    });
  }
}
