import type { Key } from '../../schema/fields/codec.js';
import type { Json } from '../../schema/json.js';
import { ID } from '../../schema/model-info.js';
import {
  type Condition,
  conjunctsOf,
  type Test,
  wantedValues,
} from '../../schema/queries/condition.js';
import { operandType } from '../../schema/queries/operands.js';
import { type Cell, compareCells } from '../../state/cell.js';
import type { CompoundIndex } from '../../state/compound-index.js';
import type { Table } from '../../state/table.js';
import { cellsById, cellsLeadingTo } from './hops.js';

// Narrows a search through indexes. What comes back may hold cells that do not match, but leaves
// out none that does. Nothing comes back where indexes do not help.

/** Cells, and whether they are known to be in insertion order. */
interface Found {
  readonly cells: ReadonlySet<Cell>;
  readonly isOrdered?: true;
}

/** The keys under which an index of its field has all that pass a test. */
function keysFor(table: Table, test: Test): Key[] | undefined {
  const { field } = test.path;
  if (field.slot !== ID && !table.indexBySlot[field.slot]) return undefined;
  const values = wantedValues(test);
  return (field.many ? values : values?.map((value) => field.type.keyOf(value))) as Key[];
}

/** Whether a reader of this test comes to depend on some keys of an index, and on nothing else. */
export function isLookUp(table: Table, condition: Condition): condition is Test {
  if (condition.kind !== 'test' || condition.path.hops.length > 0) return false;
  const { field, inner } = condition.path;
  // A list can change in what a test reads and still hold the same keys.
  const isOnlyKeys = !field.many || (condition.operators.length === 1 && !/\d/.test(inner.join()));
  return isOnlyKeys && !!keysFor(table, condition);
}

function lookUp(table: Table, test: Test): Found | undefined {
  const { field } = test.path;
  const { signals } = table.indexBySlot[field.slot] ?? table;
  const found = keysFor(table, test)?.map((key) => {
    signals.track(key);
    return field.slot === ID
      ? new Set(cellsById(table, [key as string]))
      : table.lookup(field, key);
  });
  if (found?.length === 1) return { cells: found[0] as ReadonlySet<Cell>, isOrdered: true };
  return found && { cells: new Set(found.flatMap((cells) => [...cells])) };
}

function lookUpAll(table: Table, index: CompoundIndex, tests: readonly Test[]): Found | undefined {
  const keys = index.fields.map((field) => {
    const values = tests
      .map((test) => test.path.field === field && wantedValues(test))
      .find(Boolean);
    return values && values.length === 1 ? field.type.keyOf(values[0] as Json) : null;
  });
  if (keys.includes(null)) return undefined;
  return { cells: table.lookupAll(index, keys as Key[]), isOrdered: true };
}

function inRange(table: Table, { path, operators }: Test): Found | undefined {
  const { field } = path;
  const end = (name: string): Key | undefined =>
    operators.find((operator) => operator.name.startsWith(name))?.operand as Key | undefined;
  const [low, high] = [end('gt'), end('lt')];
  const bound = low ?? high;
  const { parts, member, shape } = field.type.codec;
  if (bound === undefined || parts || member || shape?.(bound) === 'opaque') return undefined;
  if (!table.indexBySlot[field.slot]) return undefined;
  const type = operandType(field.type);
  return { cells: new Set(table.between(field, low, high, (a, b) => type.compare(a, b))) };
}

/** Finds what passes at the far end of a path, and follows the hops back. */
function alongPath(table: Table, test: Test, most: number): Found | undefined {
  const { hops, model, field } = test.path;
  if (test.passesAbsent && !test.path.endsEmpty(hops.length - 1)) return undefined;
  const far = table.store.tableFor(model);
  const near = lookUp(far, test)?.cells ?? (far.size < most ? far.cells() : undefined);
  const ends = near && [...near].filter(({ row }) => test.passes(row[field.slot] ?? null));
  const cells = ends && cellsLeadingTo(table.store, hops, ends, most);
  return cells && { cells: cells as ReadonlySet<Cell> };
}

function anyOf(table: Table, parts: readonly Condition[], most: number): Found | undefined {
  const cells = new Set<Cell>();
  for (const part of parts) {
    const found = narrow(table, part, most);
    if (!found || cells.size + found.cells.size > most) return undefined;
    for (const cell of found.cells) cells.add(cell);
  }
  return { cells };
}

function narrow(table: Table, condition: Condition, most: number): Found | undefined {
  const parts = conjunctsOf(condition);
  const own = parts.filter((part): part is Test => part.kind === 'test' && !part.path.hops[0]);
  let best: Found | undefined;
  const weigh = (found: Found | undefined): void => {
    if (found && (!best || found.cells.size < best.cells.size)) best = found;
  };
  // The cheap ways come first, so that the others can give up once they would find more.
  for (const test of own) weigh(lookUp(table, test));
  for (const index of table.compounds) weigh(lookUpAll(table, index, own));
  for (const part of parts) {
    const limit = Math.min(most, best?.cells.size ?? most);
    if (part.kind === 'or') weigh(anyOf(table, part.parts, limit));
    else if (part.kind === 'test' && part.path.hops[0]) weigh(alongPath(table, part, limit));
  }
  for (const test of own) best ??= inRange(table, test);
  return best;
}

/** The cells that might match, in insertion order: the fewest that indexes give, or all. */
export function candidates(table: Table, condition: Condition): Iterable<Cell> {
  const found = narrow(table, condition, table.size);
  if (!found) return table.cells();
  return found.isOrdered ? found.cells : [...found.cells].sort(compareCells);
}
