import {
  backRepoKit as kit,
  type MigrationPlan,
  type ModelDescription,
  type OpenContext,
} from '@stagekit/core';
import { bucketChanges, readBuckets, writeBuckets } from './buckets.js';
import type { Reading, Writing } from './database.js';
import { readHead, writeHead } from './head.js';
import { append } from './log.js';

/** Every schema that has been stored, oldest first. */
export type Versions = readonly (readonly ModelDescription[])[];

interface Catalog {
  readonly versions: Versions;
  /** The names of the migrations that have run. */
  readonly applied: readonly string[];
}

async function readCatalog(transaction: Reading): Promise<Catalog> {
  const found = (await transaction.objectStore('meta').get('catalog')) as Catalog | undefined;
  return found ?? { versions: [], applied: [] };
}

/** It is not told of earlier versions, since only the latest models are served. */
function upgradeOf({ versions, applied }: Catalog, context: OpenContext): kit.Upgrade {
  const schema = versions.at(-1);
  return new kit.Upgrade(schema && { schema, applied }, context);
}

/** What `migrate` would do. */
export async function plan(transaction: Reading, context: OpenContext): Promise<MigrationPlan> {
  return upgradeOf(await readCatalog(transaction), context).plan(() => readBuckets(transaction));
}

/** Puts the data under the models of `context`, which end the versions that it gives. */
export async function migrate(
  transaction: Writing,
  context: OpenContext,
): Promise<{ readonly versions: Versions; readonly isChanged: boolean }> {
  const catalog = await readCatalog(transaction);
  const upgrade = upgradeOf(catalog, context);
  upgrade.check();
  if (!upgrade.isNeeded) return { versions: catalog.versions, isChanged: false };

  const rows = upgrade.apply(await readBuckets(transaction));
  await writeBuckets(transaction, bucketChanges(rows, []), { isFresh: true });
  const versions = [...catalog.versions, context.schema];
  const applied = [...catalog.applied, ...upgrade.recorded];
  await transaction.objectStore('meta').put({ versions, applied } satisfies Catalog, 'catalog');

  const head = { ...(await readHead(transaction)), version: versions.length };
  for (const own of rows.values()) {
    for (const [, order] of own) head.lastOrder = Math.max(head.lastOrder, order);
  }
  const commit = upgrade.commitAfter(head.revision);
  if (commit) {
    head.mark = append(transaction, commit, { version: head.version, deltas: [] });
    head.revision = head.barrier = commit.revision;
  }
  await writeHead(transaction, head);
  return { versions, isChanged: true };
}
