import type { Json, JsonObject } from '../../schema/json.js';
import { ID, type ModelInfo, ORDER } from '../../schema/model-info.js';
import { type Hop, stopAt } from '../../schema/queries/path.js';
import type { Selection } from '../../schema/queries/selection.js';
import { idsIn } from '../row.js';

/** How one instance differs between two states. */
export interface RowDifference {
  readonly model: ModelInfo;
  readonly id: string;
  /** The slots that differ. It is left out if the instance is in only one of the states. */
  readonly slots?: readonly number[] | undefined;
  /** Its rows in both states, or in the one. Each needs only the slots that differ. */
  readonly rows: readonly (readonly (Json | undefined)[])[];
}

/** The path to the id of the instance at the end of some hops. */
function idPath(hops: readonly Hop[]): string {
  const steps = hops.map(({ name, isBackward, field }) =>
    isBackward || field.many ? `${name}.*.` : `${name}.`,
  );
  return `${steps.join('')}id`;
}

/**
 * The instances through which a selection may pick or place a row otherwise in one state than in the
 * other, by the path that leads to them. Under `'id'` are the rows that differ themselves. A row that
 * reaches none of them fares the same in both states, and one that does reaches them in both.
 */
export function suspectsOf(
  selection: Pick<Selection, 'model' | 'paths'>,
  differences: readonly RowDifference[],
): Map<string, Set<string>> {
  const suspects = new Map<string, Set<string>>();
  const note = (hops: readonly Hop[], id: string): void => {
    const path = idPath(hops);
    suspects.set(path, (suspects.get(path) ?? new Set<string>()).add(id));
  };
  const visit = (hops: readonly Hop[], at: ModelInfo, read: readonly number[]): void => {
    const last = hops.at(-1);
    for (const { model, id, slots, rows } of differences) {
      if (model !== at || slots?.every((slot) => !read.includes(slot))) continue;
      if (!last?.isBackward || (slots && !slots.includes(last.field.slot))) note(hops, id);
      else
        for (const row of rows)
          for (const from of idsIn(row[last.field.slot])) note(hops.slice(0, -1), from);
    }
  };
  if (differences.length === 0) return suspects;
  visit([], selection.model, [ID, ORDER]);
  for (const path of selection.paths) {
    for (let depth = 0; depth <= path.hops.length; depth++) {
      const { model, slots } = stopAt(path, depth);
      visit(path.hops.slice(0, depth), model, slots);
    }
  }
  return suspects;
}

/** The condition for the rows that reach any of some suspects. */
export function whereReaching(suspects: ReadonlyMap<string, ReadonlySet<string>>): JsonObject {
  return { $or: Array.from(suspects, ([path, ids]) => ({ [path]: { in: [...ids] } })) };
}
