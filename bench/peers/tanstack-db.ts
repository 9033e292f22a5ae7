import {
  BTreeIndex,
  createCollection,
  createLiveQueryCollection,
  localOnlyCollectionOptions,
} from '@tanstack/db';
import type { Library } from '../lib/store.js';
import type { Values } from '../lib/workload.js';

/** A live query over a local collection, with an index on the sorted field for it to page by. */
export const openSorted: Library['openSorted'] = async (input, limit, onFirst) => {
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
  live.subscribeChanges(() => onFirst(live.values().next().value?.id), {
    includeInitialState: true,
  });
  return {
    write: (id, stock) =>
      items.update(id, (draft) => {
        draft.stock = stock;
      }).isPersisted.promise,
    ids: () => live.toArray.map(({ id }) => id),
  };
};
