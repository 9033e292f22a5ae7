// An instance returns when a client adds it with the `createdAt` and the locked values that it had
// at its latest removal, as undo, redo and revert do. That is no write to those fields. Earlier
// removals do not count, or removing and adding would set a locked field back at will.
import {
  fromStored,
  type InstanceKey,
  type InstanceRecord,
  type JsonObject,
  type Stage,
  StageError,
} from '@stagekit/core';
import type { Permit } from './guards/access.js';
import { Lens, type Sight } from './guards/sight.js';
import { keyOf } from './keys.js';
import { Overlay, type Rows, rowOf } from './rows.js';
import { type Service, valuesOf } from './service.js';

/** Past this many removals, a commit is read once for all instances, and not once for each. */
const LARGE_COMMIT = 100;

const returned = new WeakMap<Stage, ReadonlySet<string>>();

/** Whether `findReturns` found that this instance returns on this draft. */
export function hasReturned(draft: Stage, key: InstanceKey): boolean {
  return returned.get(draft)?.has(keyOf(key)) ?? false;
}

/**
 * The records that return on a draft which has no edits yet, each as it was removed. A caller with a
 * `sight` sends no hidden values, and brings back only what they may read.
 */
export async function findReturns(
  { stage }: Service,
  permits: Sight,
  draft: Stage,
  records: readonly InstanceRecord[],
  sight: Sight | undefined,
): Promise<Map<InstanceRecord, InstanceRecord>> {
  const removed = await latestRemovals(stage, draft.revision, records);
  const lens = sight && new Lens(sight, draft);
  const gone = rowsOf(permits, removed);
  const returns = new Map<InstanceRecord, InstanceRecord>();
  const others = new Set<string>();
  for (const record of records) {
    const permit = permits.permit(record.model);
    const { info } = permit.model;
    const row = gone.get(info, record.id);
    const former = row && (!lens || lens.readsPast(info, row, gone)) && removed.get(keyOf(record));
    const whole = former && lens ? withHidden(permit, record, former) : record;
    if (former && isReturn(permit, draft, whole, former.values)) returns.set(record, former);
    else others.add(keyOf(record));
  }
  // An instance that is listed twice is vouched for only if both records are.
  returned.set(draft, new Set([...returns.keys()].map(keyOf).filter((key) => !others.has(key))));
  return returns;
}

/** A record with the hidden values that it was removed with. */
export function withHidden(
  { hidden }: Permit,
  record: InstanceRecord,
  former: InstanceRecord,
): InstanceRecord {
  const kept = Object.entries(former.values).filter(([name]) => hidden.has(name));
  return { ...record, values: { ...record.values, ...Object.fromEntries(kept) } };
}

/** Removed instances as a state, for the paths of rules that lead from one to another. */
function rowsOf(permits: Sight, removed: ReadonlyMap<string, InstanceRecord>): Rows {
  const rows = new Overlay({ get: () => undefined, follow: () => [] });
  for (const { model, id, order, values } of removed.values()) {
    const { info } = permits.permit(model).model;
    rows.set(info, id, rowOf(info, { ...values, id }, order));
  }
  return rows;
}

function isReturn(
  permit: Permit,
  draft: Stage,
  { id, values }: InstanceRecord,
  former: JsonObject,
): boolean {
  const { description, modelClass } = permit.model;
  const { timestamps } = description;
  const edited = Object.keys(former).filter(
    (name) =>
      !(timestamps && name === 'updatedAt') &&
      JSON.stringify(values[name]) !== JSON.stringify(former[name]),
  );
  if (edited.length === 0) return true;
  if (edited.some((name) => permit.locked.has(name) || (timestamps && name === 'createdAt')))
    return false;
  // Edits made since the undo come in the same record, and need the right to update what it was.
  const newValues = valuesOf(fromStored(modelClass, id, values));
  return permit.allows('update', draft, Object.freeze({ id, ...former }), newValues);
}

/** These instances as they were last removed, as far as the history is kept. */
async function latestRemovals(
  stage: Stage,
  head: number,
  keys: readonly InstanceKey[],
): Promise<Map<string, InstanceRecord>> {
  const before = head + 1;
  const wanted = new Map(keys.map(({ model, id }) => [keyOf({ model, id }), { model, id }]));
  const found = new Map<string, InstanceRecord>();
  const take = async (revision: number, only?: string): Promise<void> => {
    for (const record of (await stage.diff(revision - 1, revision)).removed) {
      const key = keyOf(record);
      if (key === (only ?? key) && wanted.delete(key)) found.set(key, record);
    }
  };
  /** The commits from this revision on have been read, newest first. */
  let readFrom = before;
  const takeBackTo = async (oldest: number): Promise<void> => {
    const limit = Math.max(readFrom - oldest, 0);
    for (const { revision, counts } of await stage.log({ before: readFrom, limit }))
      if (counts.removed > 0 && wanted.size > 0) await take(revision);
    readFrom -= limit;
  };
  const askForEach = async (): Promise<void> => {
    for (const [key, instance] of wanted) {
      const [last] = await stage.log({ instance, before, limit: 1 });
      if (!last?.counts.removed) continue;
      const isShared = last.counts.removed > LARGE_COMMIT && wanted.size > 1;
      await (isShared ? takeBackTo(last.revision) : take(last.revision, key));
    }
  };
  try {
    await (wanted.size > head ? takeBackTo(1) : askForEach());
  } catch (error) {
    if (!(error instanceof StageError && error.code === 'HISTORY')) throw error;
  }
  return found;
}
