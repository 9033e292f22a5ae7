import { configure, extendObservable, observe } from 'mobx';
import type { Store } from '../lib/store.js';
import type { Holder, Schema } from '../schemas/schema.js';
import { graphOfObjects, storeOfObjects } from './objects.js';

configure({ enforceActions: 'never' });

/** MobX without proxies and with `observe`, which cost less than `observable` and a reaction. */
export function openStore(): Store {
  return storeOfObjects(
    (values) => extendObservable({}, values),
    (item, listener) => observe(item, 'stock', (change) => listener(change.newValue)),
  );
}

/** The same for several models. */
export function holderOf({ tables }: Schema): Pick<Holder, 'openGraph'> {
  return {
    openGraph: graphOfObjects(
      tables,
      (values) => extendObservable({}, values),
      (item, field, listener) => observe(item, field, (change) => listener(change.newValue)),
    ),
  };
}
