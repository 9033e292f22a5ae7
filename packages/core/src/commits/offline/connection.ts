import type { Subscribable } from '../../objects/reactive/subscribable.js';
import type { Link } from '../backlog.js';

/** Whether a back repo can be reached, as `http` says it. */
export type Connection = Subscribable<string> & { readonly value: string };

export function connectionOf({ remote }: Link): Connection | undefined {
  return Reflect.get(remote.backRepo, 'connection') as Connection | undefined;
}
