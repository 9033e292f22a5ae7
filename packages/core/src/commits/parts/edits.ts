import type { Row } from '../../records/row.js';
import type { RowDifference } from '../../records/selecting/suspects.js';
import { equalJson, type Json } from '../../schema/json.js';
import { ID, type ModelInfo } from '../../schema/model-info.js';
import type { Store } from '../../state/store.js';

/** An instance that is staged otherwise than storage has it. */
export interface Edit extends RowDifference {
  readonly stored: Row | undefined;
  readonly staged: Row | undefined;
  /** Whether it was made here, so that storage has nothing that refers to it. */
  readonly isNew: boolean;
}

/** Such instances, by model and id. */
export type Edited = Map<ModelInfo, Map<string, Edit>>;

function slotsBetween(a: Row, b: Row): number[] {
  return [...a.keys()].filter((slot) => slot !== ID && !equalJson(a[slot], b[slot]));
}

/**
 * A store's uncommitted edits, with those that it has from its parent. `committed` gives the rows of
 * a later commit, onto which they are then carried.
 */
export function editsOf(
  { store, inherited }: { readonly store: Store; readonly inherited: Edited },
  committed?: (model: ModelInfo, id: string) => Row | undefined,
): Edited {
  const edits: Edited = new Map([...inherited].map(([model, own]) => [model, new Map(own)]));
  const note = (
    model: ModelInfo,
    id: string,
    base: Row | undefined,
    row: Row | undefined,
  ): void => {
    const earlier = inherited.get(model)?.get(id);
    const before = earlier ? earlier.stored : base;
    const stored = committed ? committed(model, id) : before;
    const staged = row && stored && before ? carried(before, row, stored) : row;
    const slots = stored && staged && slotsBetween(stored, staged);
    const own = edits.get(model) ?? new Map<string, Edit>();
    // A new row that the later commit has is our own, on its way in.
    if (slots?.length === 0 || (stored && !before) || (!stored && !staged)) own.delete(id);
    else {
      const rows = [stored, staged].filter((one) => one !== undefined);
      own.set(id, { model, id, slots, rows, stored, staged, isNew: !before });
    }
    edits.set(model, own);
  };
  for (const cell of store.touched)
    note(cell.model, cell.id, cell.base ?? undefined, cell.copyRow());
  for (const { table, id } of store.gonePlaces())
    note(table.model, id, table.gone.get(id)?.row, undefined);
  return edits;
}

function carried(base: Row, ours: Row, theirs: Row): Row {
  if (base === theirs) return ours;
  const row = theirs.slice() as Row;
  for (const slot of slotsBetween(base, ours)) row[slot] = ours[slot] as Json;
  return row;
}

export function listOf(edits: Edited): Edit[] {
  return [...edits.values()].flatMap((own) => [...own.values()]);
}
