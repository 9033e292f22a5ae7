import {
  BTreeIndex,
  createCollection,
  createLiveQueryCollection,
  localOnlyCollectionOptions,
} from '@tanstack/db';
import type { Library, Sorted } from '../lib/store.js';
import type { Values } from '../lib/workload.js';

type Opening = Parameters<Library['openSorted']>;

/** Its subscriber reads only the first row, which is the least that the check allows. */
export const openSorted: Library['openSorted'] = (...opening) => openLive('first', ...opening);

/** A live query over a local collection, with an index on the sorted field for it to page by. */
export async function openLive(
  reads: 'first' | 'array',
  ...[input, limit, onFirst]: Opening
): Promise<Sorted> {
  const items = createCollection(
    localOnlyCollectionOptions<Values, string>({
      getKey: ({ id }) => id,
      initialData: input.map((values) => ({ ...values })),
    }),
  );
  if (limit) items.createIndex((item) => item.stock, { indexType: BTreeIndex });
  const live = createLiveQueryCollection((q) => {
    const sorted = q.from({ item: items }).orderBy(({ item }) => item.stock);
    return limit ? sorted.limit(limit) : sorted;
  });
  await live.preload();
  const first = (): Values | undefined =>
    reads === 'array' ? live.toArray[0] : live.values().next().value;
  live.subscribeChanges(() => onFirst(first()?.id), { includeInitialState: true });
  return {
    write: (id, stock) =>
      items.update(id, (draft) => {
        draft.stock = stock;
      }).isPersisted.promise,
    ids: () => live.toArray.map(({ id }) => id),
  };
}
