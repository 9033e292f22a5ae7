import { ID, type ModelInfo } from '../../schema/model-info.js';
import type { Include } from '../../schema/queries/includes.js';
import { Selection } from '../../schema/queries/selection.js';
import { idsAlong } from '../evaluating.js';
import type { Row } from '../row.js';
import { type Inquiry, type Selected, whereAlong } from './ask.js';

/** What `select` answers, but for the revision. */
export type Gathered = Pick<Selected, 'rows' | 'picked'>;

/**
 * Answers inquiries from any source of rows, which may or may not have to wait. It yields selections
 * that can be run side by side, and is resumed with the rows of each, in order.
 */
export function* gather(
  inquiries: readonly Inquiry[],
): Generator<Selection[], Gathered, readonly (readonly Row[])[]> {
  const found = new Map<ModelInfo, Map<string, Row>>();
  const foundIn = (model: ModelInfo): Map<string, Row> => {
    if (!found.has(model)) found.set(model, new Map());
    return found.get(model) as Map<string, Row>;
  };
  const keep = (model: ModelInfo, rows: readonly Row[]): void => {
    const known = foundIn(model);
    for (const row of rows) known.set(row[ID], row);
  };

  const roots = yield inquiries.map(({ selection }) => selection);
  let level = inquiries.flatMap(({ selection, includes }, at) => {
    const from = roots[at] as readonly Row[];
    keep(selection.model, from);
    return includes.map((include): [Include, readonly Row[]] => [include, from]);
  });
  while (level.length > 0) {
    const steps = level.map(([{ hop, next }, from]) => {
      const ids = new Set(from.flatMap((row) => (hop.isBackward ? row[ID] : idsAlong(hop, row))));
      const missing = [...ids].filter((id) => hop.isBackward || !foundIn(hop.to).has(id));
      return { hop, next, ids, missing, rows: [] as readonly Row[] };
    });
    const asked = steps.filter(({ missing }) => missing.length > 0);
    const selections = asked.map(
      ({ hop, missing }) =>
        new Selection(hop.to, { where: whereAlong(hop, missing) }, { spelling: 'json' }),
    );
    const answers = asked.length > 0 ? yield selections : [];
    asked.forEach((step, at) => {
      step.rows = answers[at] as readonly Row[];
      keep(step.hop.to, step.rows);
    });
    level = steps.flatMap(({ hop, next, ids, rows }) => {
      if (next.length === 0) return [];
      const known = foundIn(hop.to);
      const reached = hop.isBackward
        ? rows
        : [...ids].map((id) => known.get(id)).filter((row) => row !== undefined);
      return next.map((include): [Include, readonly Row[]] => [include, reached]);
    });
  }
  return {
    rows: new Map([...found].map(([{ name }, rows]) => [name, [...rows.values()]])),
    picked: roots.map((rows) => rows.map((row) => row[ID])),
  };
}
