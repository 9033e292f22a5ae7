import { proxy, subscribe } from 'valtio/vanilla';
import type { Store } from '../lib/store.js';
import type { Holder, Schema } from '../schemas/schema.js';
import { graphOfObjects, storeOfObjects } from './objects.js';

const SYNCHRONOUS = true;

/** Valtio writes through to the object that it is given, so it gets a copy of the input. */
export function openStore(): Store {
  return storeOfObjects(
    (values) => proxy({ ...values }),
    (item, listener) => subscribe(item, () => listener(item.stock), SYNCHRONOUS),
  );
}

/** The same for several models. */
export function holderOf({ tables }: Schema): Pick<Holder, 'openGraph'> {
  return {
    openGraph: graphOfObjects(tables, proxy, (item, field, listener) =>
      subscribe(item, () => listener(item[field] as number), SYNCHRONOUS),
    ),
  };
}
