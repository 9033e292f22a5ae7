import { idsAlong } from '../../records/evaluating.js';
import { type Ask, whereAlong } from '../../records/selecting/ask.js';
import type { ModelInfo } from '../../schema/model-info.js';
import { type Include, includePaths } from '../../schema/queries/includes.js';
import type { Holding } from './holding.js';
import type { Picture } from './picture.js';

/** Something to fetch, and what to make of the ids that it picks, once their rows are in the picture. */
export interface Need {
  readonly ask: Ask;
  learn(picked: readonly string[]): void;
}

/** Notes that the answer to an ask has all that its includes lead to from these rows. */
export function learnIncludes(
  picture: Picture,
  model: ModelInfo,
  ids: Iterable<string>,
  includes: readonly Include[],
): void {
  for (const { hop, next } of includes) {
    const reached = new Set<string>();
    for (const id of ids) {
      const row = picture.committed(model, id);
      if (!row) continue;
      for (const key of hop.isBackward ? [id] : idsAlong(hop, row)) picture.fetched(hop, key);
      if (next.length === 0) continue;
      // A row that only our edit leads to was no part of the answer.
      for (const to of picture.idsAfter(hop, row) ?? []) {
        const stored = hop.isBackward && picture.committed(hop.to, to);
        if (!hop.isBackward || (stored && idsAlong(hop, stored).includes(id))) reached.add(to);
      }
    }
    learnIncludes(picture, hop.to, reached, next);
  }
}

/**
 * Has a holding keep some rows and all that includes lead to from them, as they are committed and as
 * they are staged. It gives what has to be fetched before that is complete.
 */
export function hold(
  picture: Picture,
  holding: Holding,
  model: ModelInfo,
  ids: Iterable<string>,
  includes: readonly Include[],
): Need[] {
  const edits = picture.edits.get(model);
  const rows = [];
  for (const id of ids) {
    const stored = picture.committed(model, id);
    const staged = edits?.get(id)?.staged;
    if (edits?.has(id)) holding.isEdited = true;
    if (stored) rows.push(stored);
    if (staged) rows.push(staged);
    (stored || staged ? holding.rows : holding.absent).add(model, id);
  }
  let needs: Need[] = [];
  for (const { hop, next } of includes) {
    const [reached, missing] = [new Set<string>(), new Set<string>()];
    for (const row of rows) {
      const found = picture.idsAfter(hop, row);
      if (!found) missing.add(row[0]);
      else if (hop.isBackward) holding.referrers.add(hop.field, row[0]);
      for (const id of found ?? [])
        (reached.has(id) || picture.knows(hop.to, id) ? reached : missing).add(id);
    }
    if (missing.size > 0) {
      const where = whereAlong(hop, [...missing]);
      needs.push({
        ask: { model: hop.to.name, where, include: includePaths(next) },
        learn(picked) {
          for (const id of missing) picture.fetched(hop, id);
          learnIncludes(picture, hop.to, picked, next);
        },
      });
    }
    needs = needs.concat(hold(picture, holding, hop.to, reached, next));
  }
  return needs;
}
