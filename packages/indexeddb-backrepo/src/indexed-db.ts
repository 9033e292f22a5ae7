import { type BackRepo, type Local, workingCopy } from '@stagekit/core';
import type { IndexedDbBackRepo } from './back-repo.js';
import { openDisk } from './disk.js';
import { checkName, failure } from './failures.js';

/**
 * The browser's IndexedDB database with this name. As `local` it keeps a stage's working copy. As
 * `backRepo` it keeps commits and their history, which all tabs share. One name serves one of the two.
 */
export function indexedDb(name: string): BackRepo & Local {
  checkName(name);
  let loaded: IndexedDbBackRepo | undefined;
  // A page that only keeps a working copy never fetches the back repo's code.
  const load = async (): Promise<IndexedDbBackRepo> => {
    const { IndexedDbBackRepo } = await import('./back-repo.js');
    loaded ??= new IndexedDbBackRepo(name);
    return loaded;
  };
  const opened = (): IndexedDbBackRepo => {
    if (loaded) return loaded;
    throw failure(name, 'is not open.');
  };
  return {
    ...workingCopy(() => openDisk(name)),
    takesGroups: true,
    ordersWrites: true,
    erases: true,
    open: async (context) => (await load()).open(context),
    plan: async (context) => (await load()).plan(context),
    load: async () => opened().load(),
    commit: async (request) => opened().commit(request),
    lock: async (work) => opened().lock(work),
    subscribe: (notify) => opened().subscribe(notify),
    close: async () => loaded?.close(),
    history: {
      log: async (query) => opened().history.log(query),
      diff: async (from, to) => opened().history.diff(from, to),
      since: async (base, to) => opened().history.since(base, to),
      erased: async (from, to) => opened().history.erased(from, to),
      prune: async (before) => opened().history.prune(before),
    },
  };
}
