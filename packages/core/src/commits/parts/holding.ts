import type { Row } from '../../records/row.js';
import type { Field, ModelInfo } from '../../schema/model-info.js';
import type { Selection } from '../../schema/queries/selection.js';

/** Ids, by what they are the ids of. */
export class Ids<Key> extends Map<Key, Set<string>> {
  /** Says whether the id is new. */
  add(key: Key, id: string): boolean {
    const ids = this.get(key);
    if (ids) return ids.size < ids.add(id).size;
    this.set(key, new Set([id]));
    return true;
  }

  holds(key: Key, id: string): boolean {
    return this.get(key)?.has(id) ?? false;
  }

  /** Whether it has every id that `other` has. */
  includes(other: ReadonlyMap<Key, ReadonlySet<string>>): boolean {
    return [...other].every(([key, ids]) => [...ids].every((id) => this.holds(key, id)));
  }
}

/** Which rows a selection picks in the committed state. */
export interface Window {
  readonly selection: Selection;
  /** Every match up to the boundary. */
  readonly members: ReadonlySet<string>;
  /** The place in the order after which there may be more. Without one, there are no more. */
  readonly boundary: Row | undefined;
  /** Edited instances on its paths, and the rows that reach them, which the edits may make match. */
  readonly suspects: Ids<string>;
  readonly reaching: ReadonlySet<string>;
}

/**
 * The rows that one load keeps in a store, and what it shows to be known, as of one commit. It does
 * not change once it is made, so a draft can go on using it after the stage has moved on.
 */
export class Holding {
  readonly rows = new Ids<ModelInfo>();
  /** Ids that refs hold and that lead to nothing, as the reader has no right to them. */
  readonly absent = new Ids<ModelInfo>();
  /** By ref, the ids whose referrers are all among the rows. */
  readonly referrers = new Ids<Field>();
  window: Window | undefined;
  /** Whether uncommitted edits had a part in what it holds. */
  isEdited = false;
}

/** Those of some suspects through which rows that are not at hand may come to match. */
export function outOfSight(
  suspects: ReadonlyMap<string, ReadonlySet<string>>,
  isKnown: (id: string) => boolean,
): Ids<string> {
  const found = new Ids<string>();
  for (const [path, ids] of suspects)
    for (const id of ids) if (path !== 'id' || !isKnown(id)) found.add(path, id);
  return found;
}
