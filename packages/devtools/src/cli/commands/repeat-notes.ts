import type { InstanceRecord, Stage } from '@stagekit/core';
import { counted } from '../output.js';

/** What two imports of one row have in common. */
function contentOf({ model, values }: Pick<InstanceRecord, 'model' | 'values'>): string {
  return JSON.stringify([model, { ...values, createdAt: undefined, updatedAt: undefined }]);
}

/** A note for each model to which an import, not yet committed, adds what it already had. */
export function repeatNotes(stage: Stage): string[] {
  const { added } = stage.status();
  if (added.length === 0 || stage.revision === 0) return [];
  const models = new Set(added.map(({ model }) => model));
  const known = new Set<string>();
  for (const record of stage.records({ committed: true })) {
    if (models.has(record.model)) known.add(contentOf(record));
  }
  const repeats = new Map<string, number>();
  for (const record of added) {
    if (!known.has(contentOf(record))) continue;
    repeats.set(record.model, (repeats.get(record.model) ?? 0) + 1);
  }
  return Array.from(
    repeats,
    ([model, count]) =>
      `${model} already had the values of ${counted(count, 'added row')}. A row updates an ` +
      'instance only by its id, or by a field that is .unique().',
  );
}
