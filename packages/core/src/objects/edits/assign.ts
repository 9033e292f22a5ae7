import { invalid } from '../../schema/fields/refusal.js';
import type { Json } from '../../schema/json.js';
import type { Field } from '../../schema/model-info.js';
import type { Cell } from '../../state/cell.js';
import type { Detail } from '../../state/edit.js';
import { cellOf, refuseGone } from '../../state/holder.js';
import { isBeingLoaded } from '../../state/instantiate.js';
import { type Journal, journalOf } from '../../state/journal.js';
import { rememberTargets } from '../../state/targets.js';
import { append, write, writePlain } from '../../state/writes.js';
import { stageAll } from './add.js';

const ASSIGNED: Detail = { path: [], inPlace: false };

const NOTHING: readonly unknown[] = [];

/** `instance.field = value`. */
export function assign(cell: Cell, field: Field, value: unknown): void {
  let stored: Json;
  try {
    stored = field.type.store(value);
  } catch (error) {
    if (isBeingLoaded(cell)) return;
    throw invalid(cell.key, field.name, error);
  }
  const { table } = cell;
  if (table && field.isPlain && !table.model.check) {
    table.store.journal.assertWritable();
    writePlain(table, cell, field, stored);
    return;
  }
  const given = field.target ? (field.many ? (value as unknown[]) : [value]) : NOTHING;
  change(cell, field, stored, ASSIGNED, given);
}

/**
 * Writes a valid value that a program gave, and stages the instances among `given`. Without
 * `stored`, it appends what `detail` lists.
 */
export function change(
  cell: Cell,
  field: Field,
  stored: Json | undefined,
  detail: Detail,
  given: readonly unknown[],
): void {
  if (!cell.table && isBeingLoaded(cell)) return;
  refuseGone(cell);
  const journal = journalOf(cell);
  journal.assertWritable();
  if (field.target || cell.model.check)
    changeAtomically(journal, cell, field, stored, detail, given);
  else put(journal, cell, field, stored, detail);
}

function changeAtomically(
  journal: Journal,
  ...[cell, field, stored, detail, given]: Parameters<typeof change>
): void {
  journal.run(() => {
    if (field.target && cell.table) {
      const targets = given.flatMap((value) => cellOf(value) ?? []);
      stageAll(cell.table.store, targets, `${cell.title} ${field.name}`);
    } else if (field.target) rememberTargets(cell, field, given);
    put(journal, cell, field, stored, detail);
  });
}

function put(
  journal: Journal,
  cell: Cell,
  field: Field,
  stored: Json | undefined,
  detail: Detail,
): void {
  if (stored === undefined) append(journal, cell, field.slot, detail);
  else write(journal, cell, field.slot, stored, detail);
}
