import type { InstanceUpdate } from '../../records/change-set.js';
import { equalJson, type Json } from '../../schema/json.js';
import { type Delta, placeKey } from '../../state/delta.js';

/**
 * What a server made of our edit is still our edit, and no other writer's that an undo must leave
 * alone. So each amended value takes the place of the one that was sent, back to the operation
 * that set it. `operations` are oldest first.
 */
export function amendSteps(
  operations: readonly (readonly Delta[])[],
  sent: readonly Delta[],
  stored: readonly Delta[],
): void {
  const sentRows = new Map(sent.map(({ table, id, row }) => [placeKey(table, id), row]));
  const pending = new Map<string, Map<number, [from: Json, to: Json]>>();
  for (const { table, id, row } of stored) {
    const ours = sentRows.get(placeKey(table, id));
    if (!ours || !row) continue;
    const slots = table.model.fields
      .filter((field) => field !== table.model.updatedAt)
      .filter(({ slot }) => !equalJson(ours[slot], row[slot]))
      .map(({ slot }): [number, [Json, Json]] => [slot, [ours[slot] as Json, row[slot] as Json]]);
    if (slots.length > 0) pending.set(placeKey(table, id), new Map(slots));
  }
  for (let at = operations.length - 1; at >= 0 && pending.size > 0; at--) {
    for (const { table, id, before, row } of operations[at] ?? []) {
      const slots = pending.get(placeKey(table, id));
      for (const [slot, [from, to]] of slots ?? []) {
        const didSet = row && equalJson(row[slot], from) && !equalJson(before?.[slot], from);
        for (const side of [row, before]) if (side && equalJson(side[slot], from)) side[slot] = to;
        if (didSet) slots?.delete(slot);
      }
      if (slots?.size === 0) pending.delete(placeKey(table, id));
    }
  }
}

/**
 * Undoing an edit that is no longer there leaves a plain field alone, since it lacks the edit's value.
 * A merge rule would take the edit away a second time, so the steps forget such fields.
 */
export function retractSteps(steps: readonly Delta[], updates: readonly InstanceUpdate[]): void {
  const retracted = new Map(updates.map(({ model, id, fields }) => [`${model}\0${id}`, fields]));
  for (const { table, id, before, row } of steps) {
    const fields = retracted.get(`${table.model.name}\0${id}`);
    if (!fields || !before || !row) continue;
    for (const { name, slot, type } of table.model.fields)
      if (type.mergeRule && Object.hasOwn(fields, name)) before[slot] = row[slot] as Json;
  }
}
