import { idsIn } from '../../records/row.js';
import { newId } from '../../schema/ids.js';
import type { Json } from '../../schema/json.js';
import { ID } from '../../schema/model-info.js';
import type { ModelClass } from '../../schema/model-types.js';
import type { Cell } from '../../state/cell.js';
import { instantiate } from '../../state/instantiate.js';
import { reach, rememberTargets, targetOf } from '../../state/targets.js';

/** An unstaged copy of all that `root` reaches, with new ids. */
export function copyBranch(root: Cell): Cell {
  const copies = new Map<Cell | undefined, Cell>();
  const originals = reach([root], () => true);
  for (const original of originals) {
    const row = original.copyRow();
    row[ID] = newId();
    if (original.model.updatedAt) row.fill(new Date().toISOString(), -2);
    copies.set(original, instantiate(original.instance.constructor as ModelClass, row));
  }
  for (const original of originals) {
    const copy = copies.get(original) as Cell;
    for (const field of original.model.refs) {
      const ids = idsIn(original.row[field.slot]);
      const targets = ids.map((id) => copies.get(targetOf(original, field, id)));
      const fresh = ids.map((id, at) => targets[at]?.id ?? id);
      copy.row[field.slot] = field.many ? fresh : ((fresh[0] ?? null) as Json);
      rememberTargets(
        copy,
        field,
        targets.map((target) => target?.instance),
      );
    }
  }
  return copies.get(root) as Cell;
}
