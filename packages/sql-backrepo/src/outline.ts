import type { ChangeSet, CommitRequest, backRepoKit as kit } from '@stagekit/core';
import type { Span } from './news-reader.js';

/**
 * The news of a span without its values: which instances it touched, and which it removed. That is
 * all that a group is judged by, unless the span may have made a ref or taken a unique value, and
 * then there is no outline.
 */
export function outlineOf(
  { revision, mark, deltas }: Span,
  requests: readonly CommitRequest[],
): kit.News | undefined {
  const models = requests.find(({ terms }) => terms)?.terms?.models;
  const updated: ChangeSet['updated'][number][] = [];
  const removed: ChangeSet['removed'][number][] = [];
  for (const delta of deltas) {
    const { model } = delta;
    const constrained = models?.byName.get(model)?.constrained;
    if (!constrained || constrained.some(({ name }) => maySet(delta, name))) return undefined;
    for (const id of delta.added) updated.push({ model, id, fields: {} });
    for (const [id] of delta.updated) updated.push({ model, id, fields: {} });
    for (const [id] of delta.removed) removed.push({ model, id, order: 0, values: {} });
    for (const id of delta.erased ?? []) removed.push({ model, id, order: 0, values: {} });
  }
  return { revision, mark, steps: [{ added: [], updated, removed }] };
}

function maySet({ added, updated, rewinds = [] }: kit.ReverseDelta, field: string): boolean {
  const names = ([, fields]: readonly [string, object, ...unknown[]]): boolean =>
    Object.hasOwn(fields, field);
  return added.length > 0 || updated.some(names) || rewinds.some(names);
}
