import { configure, observable, observe } from 'mobx';
import type { Store } from '../lib/store.js';
import { storeOfObjects } from './objects.js';

configure({ enforceActions: 'never' });

/** MobX with `observe`, which costs less than a reaction. */
export function openStore(): Store {
  return storeOfObjects(
    (values) => observable(values),
    (item, listener) => observe(item, 'stock', (change) => listener(change.newValue)),
  );
}
