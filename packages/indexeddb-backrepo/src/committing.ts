import { type CommitRequest, type InstanceKey, backRepoKit as kit, type Row } from '@stagekit/core';
import { bucketChanges, readRowsOf, writeBuckets } from './buckets.js';
import type { Build } from './build.js';
import type { Writing } from './database.js';
import { scrub } from './erasing.js';
import { writeHead } from './head.js';
import { append, type Log } from './log.js';

/** Stores each request of a group that can land, with a revision and a log entry of its own. */
export async function storeGroup(
  transaction: Writing,
  log: Log,
  build: Build,
  requests: readonly CommitRequest[],
): Promise<kit.Outcome[]> {
  const { head } = log;
  const [{ parent, parentMark }] = requests as [CommitRequest];
  const base = { revision: parent, mark: parentMark };
  const news = kit.isLatest(base, head)
    ? undefined
    : kit.mayOvertake(requests) && (await log.since(base));
  if (news !== undefined && typeof news !== 'object') return requests.map(() => 'stale');

  const admitted = kit.admit(requests, head, news);
  const marks = [head.mark];
  let next = head;
  for (const { request, commit, lastOrder } of admitted.filter((one) => one !== undefined)) {
    const parts = kit.changesByModel(request.changes);
    await writeChanges(transaction, build, parts);
    let deltas = Array.from(parts, ([model, own]) => kit.packedDelta(model, own));
    if (request.erases) {
      await scrub(transaction, build, request.erases, commit.revision);
      deltas = kit.erasureDeltas(deltas, kit.idsByModel(request.erases));
    }
    const mark = append(transaction, commit, { version: build.version, deltas });
    marks.push(mark);
    next = { ...head, revision: commit.revision, mark, lastOrder };
  }
  await writeHead(transaction, next);
  return kit.outcomesOf(admitted, marks, news);
}

async function writeChanges(
  transaction: Writing,
  build: Build,
  parts: ReadonlyMap<string, kit.ModelChanges>,
): Promise<void> {
  const updated = new Map(
    Array.from(parts, ([name, own]) => [name, new Set(own.updated.map(({ id }) => id))]),
  );
  const found = await readRowsOf(transaction, updated);
  const put = new Map<string, Row[]>();
  const remove: InstanceKey[] = [];
  for (const [name, own] of parts) {
    const rows = found.get(name) ?? new Map<string, Row>();
    kit.changeRows(build.model(name), rows, own);
    put.set(name, [...rows.values()]);
    for (const record of own.removed) remove.push(record);
  }
  await writeBuckets(transaction, bucketChanges(put, remove), { isFresh: false });
}
