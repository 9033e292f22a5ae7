import { newMark } from '../mark.js';
import { commit } from './committing.js';
import { diff, log, prune, since } from './history.js';
import {
  type BranchHead,
  type BranchKey,
  type BranchState,
  type BranchStorage,
  branchName,
} from './storage.js';
import type { BranchTables } from './tables.js';
import { type Work, wait } from './work.js';

/** Runs work in one transaction. With `'create'`, the tables are made first if there are none. */
export type Transact = <T>(
  mode: 'read' | 'write' | 'create',
  work: (tables: BranchTables) => Work<T>,
) => Promise<T>;

/** The branches of a back repo that has tables for them. */
export function branchesOn(
  transact: Transact,
  subscribe: BranchStorage['subscribe'],
): BranchStorage {
  return {
    list: () => transact('read', (tables) => wait(tables.all())),
    create: async (name) => {
      branchName(name);
      await transact('create', (tables) => create(tables, name));
    },
    read: (name) => transact('read', (tables) => read(tables, name)),
    commit: (...given) => transact('write', (tables) => commit(tables, ...given)),
    delete: (branch) => transact('write', (tables) => remove(tables, branch)),
    log: (...given) => transact('read', (tables) => log(tables, ...given)),
    diff: (...given) => transact('read', (tables) => diff(tables, ...given)),
    since: (...given) => transact('read', (tables) => since(tables, ...given)),
    prune: (...given) => transact('write', (tables) => prune(tables, ...given)),
    subscribe,
  };
}

function* create(tables: BranchTables, name: string): Work<void> {
  if (yield* wait(tables.named(name))) return;
  const { revision } = yield* wait(tables.main.head());
  const [id, time] = [newMark(), new Date().toISOString()];
  const revisions = { origin: revision, base: revision, anchor: revision, horizon: revision };
  yield* wait(tables.put({ name, id, time, ...revisions, revision, mark: id, horizonMark: id }));
}

function* read(tables: BranchTables, name: string): Work<BranchState | null> {
  const branch = yield* wait(tables.named(name));
  return branch ? { branch, rows: yield* wait(tables.rows(branch)) } : null;
}

/** One that has gone counts as deleted, so the call is safe to repeat. */
function* remove(tables: BranchTables, key: BranchKey | BranchHead): Work<'deleted' | 'stale'> {
  const branch = yield* wait(tables.named(key.name));
  if (branch?.id !== key.id) return 'deleted';
  if ('mark' in key && key.mark !== branch.mark) return 'stale';
  yield* wait(tables.drop(branch));
  return 'deleted';
}
