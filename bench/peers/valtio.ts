import { proxy, subscribe } from 'valtio/vanilla';
import type { Store } from '../lib/store.js';
import { storeOfObjects } from './objects.js';

const SYNCHRONOUS = true;

/** Valtio writes through to the object that it is given, so it gets a copy of the input. */
export function openStore(): Store {
  return storeOfObjects(
    (values) => proxy({ ...values }),
    (item, listener) => subscribe(item, () => listener(item.stock), SYNCHRONOUS),
  );
}
