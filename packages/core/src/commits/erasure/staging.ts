import { remove } from '../../objects/edits/remove.js';
import type { BackRepo } from '../../records/back-repo.js';
import type { InstanceKey } from '../../records/change-set.js';
import { misuse, StageError } from '../../schema/errors.js';
import type { Place } from '../../state/delta.js';
import type { Draft } from '../draft.js';
import { formerCascade } from './former-cascade.js';

/** What an erasure covers. */
export interface Reach {
  /** The instance that was named, and then those that go with it. */
  readonly keys: readonly InstanceKey[];
  /** Whether the named one was stored or in the log. It is erased all the same. */
  readonly found: boolean;
}

/** Removes an instance from a transaction's draft, and has that transaction erase all that went. */
export async function stageErasure(
  draft: Draft,
  backRepo: BackRepo,
  key: InstanceKey,
): Promise<Reach> {
  if (backRepo.history && !backRepo.erases) {
    throw new StageError(
      'HISTORY',
      'This back repo keeps a history and cannot erase from it, so nothing was erased. ' +
        'Remove the instance, commit, and prune instead.',
    );
  }
  const { store, part, history } = draft;
  const placeOf = ({ model, id }: InstanceKey): Place => ({ table: store.tableNamed(model), id });
  const holding = async <T>(places: readonly Place[], work: () => T): Promise<T> =>
    part ? part.holding(places, work) : work();

  const named = placeOf(key);
  const commits = (await history?.log({ instance: key })) ?? [];
  const former = history ? await formerCascade(history, store.models, key, commits) : [];
  const wasStored = await holding([named], () => {
    const cell = named.table.get(named.id);
    if (cell) remove(store, [cell]);
    return cell !== undefined;
  });
  await part?.finishRemovals();
  const gone = store.gonePlaces();
  // One that has been put back since, and no longer hangs on the instance, stays.
  const places = former.map(placeOf);
  const absent = await holding(places, () => places.filter(({ table, id }) => !table.get(id)));

  const all = [named, ...gone, ...absent].map(({ table, id }) => ({ model: table.model.name, id }));
  const keys = [...new Map(all.map((one) => [`${one.model}\0${one.id}`, one])).values()];
  draft.erases = () => {
    const back = keys.find(({ model, id }) => store.tableNamed(model).get(id));
    if (!back) return keys;
    throw misuse(
      `A hook put ${back.model} ${JSON.stringify(back.id)} back, so nothing was erased.`,
    );
  };
  return { keys, found: wasStored || commits.length > 0 };
}
