import { ID } from '../../schema/model-info.js';
import type { Hop, Path } from '../../schema/queries/path.js';
import { type Follow, idsAlong } from '../evaluating.js';
import { idsIn, type Row } from '../row.js';
import { whereAlong } from './ask.js';
import { type Picker, pickingOf } from './picking.js';

/** Rows by the id under which a hop finds them: their own, or if it goes backward, those they refer to. */
export function indexFor({ isBackward, field }: Hop, rows: Iterable<Row>): Map<string, Row[]> {
  const index = new Map<string, Row[]>();
  for (const row of rows)
    for (const id of isBackward ? idsIn(row[field.slot]) : [row[ID]])
      if (!index.get(id)?.push(row)) index.set(id, [row]);
  return index;
}

/** The ids to look for in `indexFor`, to take a hop from a row. */
export function keysFor(hop: Hop, from: Row): readonly string[] {
  return hop.isBackward ? [from[ID]] : idsAlong(hop, from);
}

/** Reads all that lies on some paths from some rows, and gives the way to follow those paths. */
export function* following(starts: readonly (readonly [Path, readonly Row[]])[]): Picker<Follow> {
  const indexes = new Map<Hop, Map<string, Row[]>>();
  let level = starts;
  for (let depth = 0; ; depth++) {
    const steps = level.flatMap(([path, rows]) => {
      const hop = path.hops[depth];
      const ids = hop ? [...new Set(rows.flatMap((row) => keysFor(hop, row)))] : [];
      return hop && ids.length > 0 ? { path, hop, ids } : [];
    });
    if (steps.length === 0) break;
    const found = yield steps.map(({ hop, ids }) => pickingOf(hop.to, whereAlong(hop, ids)));
    level = steps.map(({ path, hop }, at) => {
      const rows = found[at] as readonly Row[];
      indexes.set(hop, indexFor(hop, rows));
      return [path, rows];
    });
  }
  return (hop, from) => keysFor(hop, from).flatMap((id) => indexes.get(hop)?.get(id) ?? []);
}
