import { idsIn } from '../../records/row.js';
import { Refusal } from '../../schema/fields/refusal.js';
import type { Field } from '../../schema/model-info.js';
import { type Place, placeKey } from '../../state/delta.js';
import type { Store } from '../../state/store.js';
import { allDeltas } from './status.js';

/** An instance, or just one field of it. */
export interface Part extends Place {
  readonly field?: Field | undefined;
  /** Of a list of refs, only these items. */
  readonly items?: Set<string> | undefined;
}

/** By target, the parts whose committed refs to it may have gone with it. */
function droppedRefs(store: Store): Map<string, Part[]> {
  const dropped = new Map<string, Part[]>();
  for (const { table, id, before, row } of allDeltas(store)) {
    for (const field of table.model.refs) {
      if (row && !field.many && row[field.slot] !== null) continue;
      const items = row && field.many ? new Set<string>() : undefined;
      const part = { table, id, field: row && field, items };
      for (const target of idsIn(before?.[field.slot])) {
        const key = placeKey(table.targetTable(field), target);
        if (!dropped.get(key)?.push(part)) dropped.set(key, [part]);
      }
    }
  }
  return dropped;
}

/** What an instance refers to as it is committed, and we have removed. */
function removedTargets({ table, id }: Place): Place[] {
  const row = table.committedRow(id);
  return table.model.refs.flatMap((field) => {
    const targets = table.targetTable(field);
    const removed = idsIn(row?.[field.slot]).filter((target) => targets.gone.has(target));
    return removed.map((target) => ({ table: targets, id: target }));
  });
}

/**
 * Giving up a disputed removal also gives back what the instance refers to, and the committed refs
 * and referrers that any of those removals took along.
 */
export function withWhatReturns(store: Store, given: readonly Part[]): Part[] {
  const returning: Place[] = given.filter(({ table, id, field }) => {
    const conflict = field ? undefined : store.conflicts.get(placeKey(table, id));
    return conflict && (conflict.tookRefs || !table.get(id));
  });
  if (returning.length === 0) return given.slice();
  const parts = new Set(given);
  const dropped = droppedRefs(store);
  const seen = new Set<string>();
  for (const place of returning) {
    const key = placeKey(place.table, place.id);
    if (seen.has(key)) continue;
    seen.add(key);
    for (const part of [...(dropped.get(key) ?? []), ...removedTargets(place)] as Part[]) {
      parts.add(part);
      part.items?.add(place.id);
      if (!part.field) returning.push(part);
    }
  }
  return [...parts];
}

/** Names each item of a list, telling repeats apart. */
function numbered(list: readonly string[]): string[] {
  const counts = new Map<string, number>();
  return list.map((id) => {
    counts.set(id, (counts.get(id) ?? 0) + 1);
    return `${counts.get(id)} ${id}`;
  });
}

/**
 * Our list with these items back, each after the one that it follows in the committed list. If the
 * field's rules refuse that, it is the committed list.
 */
export function withItemsBack(
  field: Field,
  ours: readonly string[],
  committed: readonly string[],
  items: ReadonlySet<string>,
): readonly string[] {
  const names = numbered(ours);
  const followers = new Map(['', ...names].map((name): [string, string[]] => [name, []]));
  let last = followers.get('') as string[];
  numbered(committed).forEach((name, at) => {
    const id = committed[at] as string;
    if (!followers.has(name) && items.has(id)) last.push(id);
    last = followers.get(name) ?? last;
  });
  const list = [...followers.values()].flatMap((after, at) =>
    at > 0 ? [ours[at - 1] as string, ...after] : after,
  );
  try {
    field.type.verify(list);
    return list;
  } catch (error) {
    if (error instanceof Refusal) return committed;
    throw error;
  }
}
