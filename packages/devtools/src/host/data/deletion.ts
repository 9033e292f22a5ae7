import type { InstanceUpdate, Row } from '@stagekit/core';
import type { Answer, Criteria, Referring } from '../../shared/questions.js';
import { matching } from './matching.js';
import type { Snapshot, Table } from './snapshot.js';

const MOST_NAMED = 4;

const keyOf = (model: string | undefined, id: unknown): string => `${model}.${id}`;

/**
 * All that deleting some instances together would do. `stage.remove` takes one at a time and stops
 * at the first that blocks it, so it can neither list them all nor delete two that need each other.
 */
export function planDeletion(snapshot: Snapshot, criteria: Criteria): Answer<'deletion'> {
  const start = snapshot.table(criteria.model);
  const chosen = matching(snapshot, criteria);
  const ways = snapshot.tables
    .flatMap(({ name }) => snapshot.inbound(name))
    .map((way) => ({ ...way, reached: new Map<string, Row>() }));
  const doomed = new Map<string, readonly [Table, Row]>(
    chosen.map((row) => [keyOf(start.name, row[0]), [start, row]]),
  );
  for (const [table, [id]] of doomed.values()) {
    for (const { from, column, reached } of ways) {
      if (column.target !== table.name) continue;
      for (const row of from.referrers(column, id)) {
        const key = keyOf(from.name, row[0]);
        if (doomed.has(key)) continue;
        if (column.onDelete === 'cascade') doomed.set(key, [from, row]);
        reached.set(key, row);
      }
    }
  }

  const effects: Referring[] = [];
  const updated: InstanceUpdate[] = [];
  for (const { from, column, reached } of ways) {
    const { name: field, onDelete, target, slot } = column;
    const rows = [...reached]
      .filter(([key]) => onDelete === 'cascade' || !doomed.has(key))
      .map(([, row]) => row);
    if (rows.length === 0) continue;
    const first = rows.slice(0, MOST_NAMED).map((row) => from.named(row));
    effects.push({ model: from.name, field, count: rows.length, first });
    for (const row of onDelete === 'clear' ? rows : []) {
      const oldValue = row[slot] ?? null;
      const newValue = Array.isArray(oldValue)
        ? oldValue.filter((id) => !doomed.has(keyOf(target, id)))
        : null;
      updated.push({ model: from.name, id: row[0], fields: { [field]: { oldValue, newValue } } });
    }
  }
  const removed = [...doomed.values()].map(([table, row]) => ({
    model: table.name,
    id: row[0],
    order: row[1],
    values: table.valuesOf(row),
  }));
  return {
    chosen: chosen.map((row) => start.named(row)),
    effects,
    changes: { added: [], updated, removed },
  };
}
