import { type Json, queryKit, type Row } from '@stagekit/core';

/** Gives the rows that a picking without a limit picks, in any order, a bounded number at a time. */
export type Scan = (picking: queryKit.Picking) => AsyncIterable<readonly Row[]>;

/** Those of some rows for which a condition holds. It holds one batch for each hop of a path. */
export async function passing(
  condition: queryKit.Condition,
  rows: readonly Row[],
  scan: Scan,
): Promise<readonly Row[]> {
  if (condition.kind === 'test') return passingFrom(0, condition, rows, scan);
  let open = rows;
  for (const part of condition.parts) {
    const passed = await passing(part, open, scan);
    open = condition.kind === 'and' ? passed : without(open, passed);
  }
  return condition.kind === 'or' ? without(rows, open) : open;
}

function without(rows: readonly Row[], others: readonly Row[]): Row[] {
  const left = new Set(others);
  return rows.filter((row) => !left.has(row));
}

async function passingFrom(
  depth: number,
  test: queryKit.Test,
  rows: readonly Row[],
  scan: Scan,
): Promise<Row[]> {
  const { path, passes, passesAbsent } = test;
  const hop = path.hops[depth];
  if (!hop) return rows.filter((row) => passes(row[path.field.slot] as Json));
  const keys = [...new Set(rows.flatMap((row) => queryKit.keysFor(hop, row)))];
  const leading = new Set<string>();
  if (keys.length > 0) {
    for await (const next of scan(queryKit.pickingOf(hop.to, queryKit.whereAlong(hop, keys)))) {
      const passed = await passingFrom(depth + 1, test, next, scan);
      for (const key of queryKit.indexFor(hop, passed).keys()) leading.add(key);
    }
  }
  const whenAbsent = passesAbsent && !path.endsEmpty(depth);
  return rows.filter((row) => {
    const own = queryKit.keysFor(hop, row);
    return own.length === 0 ? whenAbsent : own.some((key) => leading.has(key));
  });
}
