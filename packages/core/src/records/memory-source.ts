import { ID, type ModelInfo } from '../schema/model-info.js';
import { conjunctsOf, wantedValues } from '../schema/queries/condition.js';
import type { Hop } from '../schema/queries/path.js';
import { type Follow, matcher } from './evaluating.js';
import type { Row } from './row.js';
import { indexFor, keysFor } from './selecting/following.js';
import { firstOf, type Picking } from './selecting/picking.js';

/** The rows of each model, by id. */
export type RowsOf = (model: ModelInfo) => ReadonlyMap<string, Row>;

/** Answers pickings from rows in memory, until those change. It scans, unless it is given ids. */
export function memorySource(rowsOf: RowsOf): (picking: Picking) => Row[] {
  const referrers = new Map<Hop['field'], Map<string, Row[]>>();
  const withIds = (model: ModelInfo, ids: Iterable<string>): Row[] =>
    Array.from(ids, (id) => rowsOf(model).get(id)).filter((row) => row !== undefined);
  const follow: Follow = (hop, from) => {
    if (!hop.isBackward) return withIds(hop.to, keysFor(hop, from));
    if (!referrers.has(hop.field)) referrers.set(hop.field, indexFor(hop, rowsOf(hop.to).values()));
    return referrers.get(hop.field)?.get(from[ID]) ?? [];
  };
  return (picking) => {
    const { model, condition } = picking;
    const [ids] = conjunctsOf(condition).flatMap((part) => {
      const isOfId = part.kind === 'test' && part.path.text === 'id';
      const values = isOfId && wantedValues(part);
      return values ? [new Set(values as string[])] : [];
    });
    const rows = ids ? withIds(model, ids) : [...rowsOf(model).values()];
    return firstOf(picking, rows.filter(matcher(condition, follow)), follow);
  };
}
