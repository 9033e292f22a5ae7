import {
  type ChangeSet,
  type Conflict,
  ConflictError,
  IntegrityError,
  queryKit,
  type Stage,
} from '@stagekit/core';
import { keyOf } from '../keys.js';
import type { Service } from '../service.js';

/**
 * Stages the changes of a client that holds a part, and what `onDelete` makes of them. Its removals may
 * lack their values. It could not check its ids and refs, so a fault in those is no lost race.
 */
export function applyOfPart(service: Service, draft: Stage, changes: ChangeSet): void {
  try {
    draft.batch(() => {
      const doomed = changes.removed.flatMap(
        ({ model, id }) => draft.get(service.model(model).modelClass, id) ?? [],
      );
      draft.apply({ ...changes, removed: [] });
      queryKit.removeTogether(draft, doomed);
    });
  } catch (error) {
    if (!(error instanceof ConflictError)) throw error;
    const added = new Set(changes.added.map(keyOf));
    const isBreach = (conflict: Conflict): boolean => {
      const { model, id, base, theirs } = conflict;
      if (added.has(keyOf(conflict))) return true;
      const isStored = draft.get(service.model(model).modelClass, id) !== undefined;
      return isStored && base === undefined && theirs === undefined;
    };
    const places = error.conflicts
      .filter(isBreach)
      .map(({ model, id, path }) => ({ model, id, path }));
    if (!places[0]) throw error;
    const { model, id, path } = places[0];
    const fault = path
      ? `${path} refers to an instance that is not stored. Add that, or change the ref, and commit again.`
      : 'is already stored. Give it another id.';
    throw new IntegrityError(`${model} ${JSON.stringify(id)} ${fault}`, { places });
  }
}
