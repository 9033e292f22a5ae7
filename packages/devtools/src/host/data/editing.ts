import {
  fromStored,
  type InstanceRecord,
  type InstanceUpdate,
  type Json,
  queryKit,
  type Row,
  ValidationError,
  type ValueChange,
} from '@stagekit/core';
import type { Answer, Edit, Fault } from '../../shared/questions.js';
import { defaultsOf, findingsIn } from '../user-code.js';
import { cellReader } from './cells.js';
import { refuse } from './ref-names.js';
import type { Snapshot, Table } from './snapshot.js';

/** A row of the edit, with what it was unless it is new. */
interface Change {
  readonly at: number;
  readonly before: Row | undefined;
  readonly after: Row;
}

/** A stage puts a new instance last if its order lies beyond all others. */
const LAST = 2 ** 49;

/** Runs `work`, and notes what it refuses as a fault of one cell. */
function noting(faults: Fault[], row: number, field: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    for (const { path, message } of error.issues)
      faults.push({ row, field, message: path ? `${path}: ${message}` : message });
  }
}

function blankRow({ stage }: Snapshot, table: Table, at: number): Row {
  const defaults = defaultsOf(stage, table.name);
  const row: Row = ['', LAST + at];
  for (const { name, kind, slot, optional } of table.columns)
    row[slot] = defaults[name] ?? (kind === 'refs' && !optional ? [] : null);
  return row;
}

/** Gives the function that writes a cell of one field into a row. */
function cellSetter(
  snapshot: Snapshot,
  table: Table,
  field: string,
  isText: boolean,
): (change: Change, cell: Json) => void {
  if (field === 'id') {
    return ({ before, after }, cell) => {
      if (before && cell !== before[0]) refuse('cannot be changed');
      if (!before && table.get(String(cell))) refuse('is already taken');
      after[0] = String(cell);
    };
  }
  const column = table.column(field);
  const read = cellReader(snapshot, column, isText);
  return ({ before, after }, cell) => {
    // An empty cell leaves a default, or text that is empty already.
    if (cell === '' && isText && (before ? before[column.slot] === '' : column.hasDefault)) return;
    const stored = read(cell);
    if (before && column.isStamp && stored !== before[column.slot]) refuse('is set by each commit');
    after[column.slot] = stored;
  };
}

/** What the model's own checks refuse. A new row that passes is given an id if it has none. */
function check({ stage }: Snapshot, table: Table, { at, after }: Change, faults: Fault[]): void {
  const [id, values] = [after[0] || undefined, table.valuesOf(after)];
  const found = findingsIn(stage, [{ model: table.name, id, values }]);
  for (const { path, message } of found) {
    const [field = '', ...rest] = path.split('.');
    faults.push({ row: at, field, message: rest[0] ? `${rest.join('.')}: ${message}` : message });
  }
  if (found.length === 0 && id === undefined)
    after[0] = fromStored(table.modelClass, id, values).id;
}

/** The changed rows that repeat a unique value, once all are in the table. */
function repeats(table: Table, changes: readonly Change[]): Fault[] {
  return table.uniques.flatMap((key) => {
    const moved = changes.filter(
      ({ before, after }) => !before || key.of(before) !== key.of(after),
    );
    const holders = new Map(moved.map(({ after }): [unknown, Row[]] => [key.of(after), []]));
    holders.delete(null);
    if (holders.size > 0) for (const row of table.rows()) holders.get(key.of(row))?.push(row);
    const names = key.fields.map(({ name }) => name);
    const rule = names.length > 1 ? `. ${names.join(' and ')} are unique together` : '';
    return moved.flatMap(({ at, after }) => {
      const other = holders.get(key.of(after))?.find(([id]) => id !== after[0]);
      if (!other) return [];
      const message = `is already taken by ${table.named(other).name}${rule}`;
      return { row: at, field: names.at(-1) as string, message };
    });
  });
}

function updateOf(table: Table, before: Row, after: Row): InstanceUpdate[] {
  const fields: Record<string, ValueChange> = {};
  for (const { name, slot } of table.columns) {
    const [oldValue = null, newValue = null] = [before[slot], after[slot]];
    if (!queryKit.equalJson(oldValue, newValue)) fields[name] = { oldValue, newValue };
  }
  return Object.keys(fields).length > 0 ? [{ model: table.name, id: after[0], fields }] : [];
}

/** What writing some cells would change, judged by the real models and against all the data. */
export function planEdit(snapshot: Snapshot, edit: Edit): Answer<'edit'> {
  const { model, fields, ids, cells, isText } = edit;
  const table = snapshot.table(model);
  const setters = fields.map((field) => cellSetter(snapshot, table, field, isText));
  const faults: Fault[] = [];
  const changes: Change[] = [];
  for (const [at, line] of cells.entries()) {
    const id = ids[at];
    const before = id === undefined ? undefined : table.get(id);
    if (id !== undefined && !before) {
      faults.push({ row: at, field: '', message: `this ${model} has been deleted` });
      continue;
    }
    const change = { at, before, after: (before?.slice() as Row) ?? blankRow(snapshot, table, at) };
    const known = faults.length;
    for (const [column, cell] of line.entries())
      noting(faults, at, fields[column] as string, () => setters[column]?.(change, cell));
    if (faults.length === known)
      noting(faults, at, '', () => check(snapshot, table, change, faults));
    if (faults.length > known) continue;
    table.put(change.after[0], change.after);
    changes.push(change);
  }

  const added: InstanceRecord[] = changes
    .filter(({ before }) => !before)
    .map(({ after }) => ({ model, id: after[0], order: after[1], values: table.valuesOf(after) }));
  const updated = changes.flatMap(({ before, after }) =>
    before ? updateOf(table, before, after) : [],
  );
  const all = [...faults, ...repeats(table, changes)].sort((a, b) => a.row - b.row);
  if (all.length === 0) return { changes: { added, updated, removed: [] } };
  return {
    faults: all.map((fault) => {
      const row = table.get(ids[fault.row] ?? '');
      return { ...fault, name: row && table.named(row).name };
    }),
  };
}
