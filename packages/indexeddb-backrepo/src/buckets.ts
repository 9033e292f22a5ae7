import type { InstanceKey, Row } from '@stagekit/core';
import { unwrap } from 'idb';
import type { Reading, Writing } from './database.js';

// A model's rows are spread over buckets by a hash of their ids, and a bucket is one record of JSON
// text. IndexedDB charges by the record, so this reads many times faster than a record for each row,
// while changing a row rewrites only a small share. The number and the hash are part of the layout.
const BUCKETS = 128;

/** What happens to one bucket. */
interface BucketChange {
  readonly key: [model: string, bucket: number];
  /** The rows that go, whether they are removed or replaced. */
  readonly dropped: Set<string>;
  /** The rows that come, each as JSON. */
  readonly texts: string[];
}

/** FNV-1a, folded so that its high bits count. */
function bucketOf(id: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < id.length; at++) hash = Math.imul(hash ^ id.charCodeAt(at), 0x01000193);
  return ((hash ^ (hash >>> 16)) >>> 0) % BUCKETS;
}

/** A change to the rows, by bucket. It is a copy, so the rows may change while it waits its turn. */
export function bucketChanges(
  put: ReadonlyMap<string, readonly Row[]>,
  remove: readonly InstanceKey[],
): BucketChange[] {
  const changes = new Map<string, BucketChange>();
  const drop = (model: string, id: string): BucketChange => {
    const bucket = bucketOf(id);
    const name = `${bucket} ${model}`;
    const change = changes.get(name) ?? { key: [model, bucket], dropped: new Set(), texts: [] };
    changes.set(name, change);
    change.dropped.add(id);
    return change;
  };
  for (const { model, id } of remove) drop(model, id);
  for (const [model, rows] of put) {
    for (const row of rows) drop(model, row[0]).texts.push(JSON.stringify(row));
  }
  return [...changes.values()];
}

/** Makes the changes, to the stored rows or, with `isFresh`, in place of them. */
export async function writeBuckets(
  transaction: Writing,
  changes: readonly BucketChange[],
  { isFresh }: { readonly isFresh: boolean },
): Promise<void> {
  const store = transaction.objectStore('rows');
  const stored = isFresh ? [] : await Promise.all(changes.map(({ key }) => store.get(key)));
  const writes = unwrap(store) as IDBObjectStore;
  if (isFresh) writes.clear();
  changes.forEach(({ key, dropped, texts }, at) => {
    const kept = (JSON.parse(stored[at] ?? '[]') as Row[]).filter(([id]) => !dropped.has(id));
    const all = kept.length > 0 ? [JSON.stringify(kept).slice(1, -1), ...texts] : texts;
    if (all.length > 0) writes.put(`[${all.join()}]`, key);
    else writes.delete(key);
  });
}

/** Every row, by model name. */
export async function readBuckets(transaction: Reading): Promise<Map<string, Row[]>> {
  const store = transaction.objectStore('rows');
  const [keys, texts] = await Promise.all([store.getAllKeys(), store.getAll()]);
  const byModel = new Map<string, Row[]>();
  keys.forEach(([model], at) => {
    const rows = byModel.get(model) ?? [];
    byModel.set(model, rows);
    for (const row of JSON.parse(texts[at] as string) as Row[]) rows.push(row);
  });
  return byModel;
}

/** The rows that have these ids, by model name and id. */
export async function readRowsOf(
  transaction: Reading,
  wanted: ReadonlyMap<string, ReadonlySet<string>>,
): Promise<Map<string, Map<string, Row>>> {
  const store = transaction.objectStore('rows');
  const read = async (model: string, ids: ReadonlySet<string>): Promise<Map<string, Row>> => {
    const buckets = [...new Set(Array.from(ids, bucketOf))];
    const texts = await Promise.all(buckets.map((bucket) => store.get([model, bucket])));
    const rows = texts.flatMap((text) => JSON.parse(text ?? '[]') as Row[]);
    return new Map(rows.filter(([id]) => ids.has(id)).map((row) => [row[0], row]));
  };
  return new Map(
    await Promise.all(
      Array.from(wanted, async ([model, ids]) => [model, await read(model, ids)] as const),
    ),
  );
}
