import { type AutoCommit, bindingKit } from '@stagekit/core';
import { useCallback, useMemo, useSyncExternalStore } from 'react';

const { misuse } = bindingKit;

/** How far an `autoCommit` has got, as of one render. */
export type Saving = Pick<AutoCommit, 'state' | 'error' | 'refused'>;

/** The `state`, `error` and `refused` of an `autoCommit`, rendered again when one of them changes. */
export function useSaving(saving: AutoCommit): Saving {
  if (typeof saving?.flush !== 'function')
    throw misuse('useSaving takes what autoCommit(stage) gives.');
  const state = usePart(saving, 'state');
  const error = usePart(saving, 'error');
  const refused = usePart(saving, 'refused');
  return useMemo(() => ({ state, error, refused }), [state, error, refused]);
}

function usePart<K extends keyof Saving>(saving: AutoCommit, key: K): AutoCommit[K] {
  const subscribe = useCallback((notify: () => void) => saving.subscribe(notify), [saving]);
  const read = () => saving[key];
  return useSyncExternalStore(subscribe, read, read);
}
