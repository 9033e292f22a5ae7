import { useEffect } from 'react';
import type { BranchList } from '../../src/shared/protocol.js';
import type { Loaded } from '../session/derived.js';
import { askMain } from '../session/host.js';
import { useSession } from '../session/session.js';
import { Store, useStore } from '../session/store.js';

const POLL_MS = 2000;

/** The branches as they were last listed. */
export const branchList = new Store<Loaded<BranchList>>({});

let asked = 0;

/** Lists the branches afresh. If that fails, the last list stays beside the error. */
export async function refreshBranches(): Promise<void> {
  const turn = ++asked;
  const loaded = await askMain<BranchList>('branches').then(
    (value) => ({ value }),
    (error: unknown) => ({ ...branchList.value, error }),
  );
  if (turn === asked) branchList.set(loaded);
}

/** The branches, kept current. They are polled, since a browser allows a host few streams. */
export function useBranches(): Loaded<BranchList> {
  useEffect(() => {
    let isActive = true;
    const poll = async (): Promise<void> => {
      if (isActive && !document.hidden) await refreshBranches();
      if (isActive) setTimeout(poll, POLL_MS);
    };
    void poll();
    return () => {
      isActive = false;
    };
  }, []);
  return useStore(branchList);
}

/** Whether the branch that the page is on has been merged or deleted. */
export function useIsGone(): boolean {
  const { branch } = useSession();
  const list = useStore(branchList).value;
  return branch !== undefined && list?.branches.every(({ name }) => name !== branch) === true;
}
