import type { Commit, History } from '../../records/back-repo.js';
import type { InstanceKey, InstanceRecord } from '../../records/change-set.js';
import { idsIn } from '../../records/row.js';
import { StageError } from '../../schema/errors.js';
import { own } from '../../schema/json.js';
import { onDeleteOf } from '../../schema/model-info.js';
import type { ModelSet } from '../../schema/model-set.js';

const keyOf = ({ model, id }: InstanceKey): string => `${model}\0${id}`;

/** What cascaded when some of an instance's commits removed it, as far as those can still be read. */
export async function formerCascade(
  history: History,
  models: ModelSet,
  key: InstanceKey,
  commits: readonly Commit[],
): Promise<InstanceKey[]> {
  let found: InstanceKey[] = [];
  for (const { revision, counts } of commits) {
    if (counts.removed < 2) continue;
    const span = await history.diff(revision - 1, revision).catch((error: unknown) => {
      if (!(error instanceof StageError && error.code === 'HISTORY')) throw error;
    });
    if (typeof span === 'object') found = found.concat(cascade(models, key, span.changes.removed));
  }
  return found;
}

/** Those of one commit's removals that its removal of `root` accounts for. */
function cascade(
  models: ModelSet,
  root: InstanceKey,
  removed: readonly InstanceRecord[],
): InstanceKey[] {
  const dependents = new Map<string, InstanceKey[]>();
  for (const record of removed) {
    for (const field of models.byName.get(record.model)?.refs ?? []) {
      if (onDeleteOf(field) !== 'cascade') continue;
      for (const id of idsIn(own(record.values, field.name))) {
        const target = keyOf({ model: field.target().modelName, id });
        if (!dependents.get(target)?.push(record)) dependents.set(target, [record]);
      }
    }
  }
  const reached = new Set<InstanceKey>(removed.filter((one) => keyOf(one) === keyOf(root)));
  for (const one of reached) for (const next of dependents.get(keyOf(one)) ?? []) reached.add(next);
  return [...reached];
}
