import {
  type BranchKey,
  type BranchState,
  type BranchStorage,
  noBranch,
} from '../../records/branches/storage.js';
import { BackRepoError, StageError } from '../../schema/errors.js';
import { backOff } from '../back-off.js';
import type { Link } from '../backlog.js';
import { guarded } from '../guarded.js';
import { View } from './view.js';

const MOST_TRIES = 50;

/** A stage on the main line, and the branches of its back repo. */
export interface Main {
  readonly link: Link;
  readonly storage: BranchStorage;
}

/** Thrown when another writer has moved a branch, so that what was read of it has to be read again. */
export class Overtaken {}

/** Runs `attempt` on the latest commit of the main line, until nobody moves the branch under it. */
export async function untilSettled<T>({ link }: Main, attempt: () => Promise<T>): Promise<T> {
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    await link.pull();
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof Overtaken)) throw error;
      await backOff(tries);
    }
  }
  throw new BackRepoError(
    `Other writers changed the branch ${MOST_TRIES} times in a row. Nothing was stored; try again.`,
  );
}

/** A branch by its name, or this very one by its key. */
export async function stateOf({ storage }: Main, which: string | BranchKey): Promise<BranchState> {
  const { name, id } = typeof which === 'string' ? { name: which, id: undefined } : which;
  const state = await guarded('read a branch', () => storage.read(name));
  if (!state || state.branch.id !== (id ?? state.branch.id)) throw noBranch(name);
  return state;
}

/** Reads a branch against the main stage as it is now. The view is released if that fails. */
export async function viewOf<T>(
  main: Main,
  which: string | BranchKey,
  read: (view: View, state: BranchState) => Promise<T>,
): Promise<{ view: View; state: BranchState; found: T }> {
  const view = new View(main.link.upstream);
  try {
    const state = await stateOf(main, which);
    const { anchor } = state.branch;
    if (anchor > view.store.revision) throw new Overtaken();
    const found = await read(view, state).catch(async (error: unknown) => {
      const isPruned = error instanceof StageError && error.code === 'HISTORY';
      const hasMoved = isPruned && (await stateOf(main, which)).branch.anchor !== anchor;
      throw hasMoved ? new Overtaken() : error;
    });
    return { view, state, found };
  } catch (error) {
    view.parent.release();
    throw error;
  }
}
