import { type InstanceKey, backRepoKit as kit } from '@stagekit/core';
import type { Build } from './build.js';
import type { Reading, Writing } from './database.js';
import type { Undoing } from './log.js';

/** What one commit erased, under the schema of that time. These are in `meta`, and outlast pruning. */
interface Erased {
  readonly revision: number;
  readonly version: number;
  readonly keys: readonly InstanceKey[];
}

/** Takes instances out of every log entry, in the transaction that stores their erasure. */
export async function scrub(
  transaction: Writing,
  build: Build,
  keys: readonly InstanceKey[],
  revision: number,
): Promise<void> {
  const erased = kit.idsByModel(keys);
  let cursor = await transaction.objectStore('deltas').openCursor();
  for (; cursor; cursor = await cursor.continue()) {
    const { version, deltas } = cursor.value as Undoing;
    const lineage = build.lineageFrom(version);
    const rest = kit.withoutErased(deltas, erased, (model) => lineage.nameOf(model));
    if (rest !== deltas) await cursor.update({ version, deltas: rest } satisfies Undoing);
  }
  const all = [...(await readErasures(transaction)), { revision, version: build.version, keys }];
  await transaction.objectStore('meta').put(all, 'erasures');
}

/** As `History.erased`. */
export async function erasedBetween(
  transaction: Reading,
  build: Build,
  from: number,
  to: number,
): Promise<InstanceKey[]> {
  return (await readErasures(transaction))
    .filter(({ revision }) => revision > from && revision <= to)
    .flatMap(({ version, keys }) =>
      keys.flatMap((key) => {
        const model = build.lineageFrom(version).nameOf(key.model);
        return model ? { model, id: key.id } : [];
      }),
    );
}

async function readErasures(transaction: Reading): Promise<Erased[]> {
  return ((await transaction.objectStore('meta').get('erasures')) as Erased[] | undefined) ?? [];
}
