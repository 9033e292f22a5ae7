import type { ChangeSet, InstanceKey } from '@stagekit/core';
import type { ModelChanges } from '../shared/protocol.js';

const MOST_OF_A_KIND = 100;

/** A change set by model, of a size that does not grow with the number of changes. */
export function summarise(changes: ChangeSet): ModelChanges[] {
  const kinds = [changes.added, changes.updated, changes.removed];
  const models = new Set<string>();
  for (const list of kinds) for (const { model } of list) models.add(model);
  return [...models].sort().map((model) => {
    const own = <T extends InstanceKey>(list: readonly T[]): T[] =>
      list.filter((each) => each.model === model);
    const [added, updated, removed] = [
      own(changes.added),
      own(changes.updated),
      own(changes.removed),
    ];
    return {
      model,
      counts: { added: added.length, updated: updated.length, removed: removed.length },
      changes: {
        added: added.slice(0, MOST_OF_A_KIND),
        updated: updated.slice(0, MOST_OF_A_KIND),
        removed: removed.slice(0, MOST_OF_A_KIND),
      },
    };
  });
}
