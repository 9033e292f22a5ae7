import type { backRepoKit as kit } from '@stagekit/core';
import { unwrap } from 'idb';
import { bucketChanges, readBuckets, writeBuckets } from './buckets.js';
import { Database, type Reading } from './database.js';

async function versionIn(transaction: Reading): Promise<number> {
  return ((await transaction.objectStore('meta').get('version')) as number | undefined) ?? 0;
}

function headIn(transaction: Reading): Promise<kit.RowsHead | undefined> {
  return transaction.objectStore('meta').get('head') as Promise<kit.RowsHead | undefined>;
}

/** The disk of a working copy, in the database with this name. */
export async function openDisk(name: string): Promise<kit.Disk> {
  const database = await Database.open(name, 'local');
  return {
    readEntries: (known) =>
      database.read(['meta', 'entries'], async (transaction) => {
        const version = await versionIn(transaction);
        if (version === known) return undefined;
        const store = transaction.objectStore('entries');
        const [keys, values] = await Promise.all([store.getAllKeys(), store.getAll()]);
        return { version, entries: new Map(keys.map((key, at) => [key, values[at] ?? null])) };
      }),

    async writeEntries(version, changes) {
      const isWritten = await database.write(['meta', 'entries'], async (transaction) => {
        // The writes do not wait for the version, and are taken back if it is the wrong one.
        const found = versionIn(transaction);
        const writes = unwrap(transaction) as IDBTransaction;
        const entries = writes.objectStore('entries');
        for (const [key, value] of changes) {
          if (value === undefined) entries.delete(key);
          else entries.put(value, key);
        }
        writes.objectStore('meta').put(version + 1, 'version');
        return (await found) === version;
      });
      if (isWritten) database.announce();
      return isWritten;
    },

    readHead: () => database.read(['meta'], headIn),

    readRows: () =>
      database.read(['meta', 'rows'], async (transaction) => {
        const [head, rows] = await Promise.all([headIn(transaction), readBuckets(transaction)]);
        return head && { head, rows };
      }),

    async writeRows({ over, head, isFresh, put, remove }) {
      const changes = bucketChanges(put, remove);
      return database.write(['meta', 'rows'], async (transaction) => {
        if ((await headIn(transaction))?.stamp !== over) return false;
        await writeBuckets(transaction, changes, { isFresh });
        await transaction.objectStore('meta').put(head, 'head');
        return true;
      });
    },

    lock: (work) => database.lock(work),
    subscribe: (notify) => database.subscribe(notify),
    close: async () => database.close(),
  };
}
