import type { Erasure, ErasureRequest } from '../../records/back-repo.js';
import { BackRepoError } from '../../schema/errors.js';
import type { Link } from '../backlog.js';
import { guarded } from '../guarded.js';
import { type Reach, stageErasure } from './staging.js';

/** Thrown to leave a transaction that is to store nothing. */
class Rehearsed {}

/** Erases an instance in a commit of its own, and waits until storage has no trace of it. */
export function runErasure(link: Link, request: ErasureRequest): Promise<Erasure> {
  const erase = link.remote.backRepo.forwardErasure ? eraseThere : eraseHere;
  return link.whileOpen(() => erase(link, request));
}

async function eraseHere(link: Link, request: ErasureRequest): Promise<Erasure> {
  const { key, dryRun, id, message, author } = request;
  const { backRepo } = link.remote;
  let reach: Reach | undefined;
  await link.pull();
  const commit = await link
    .transact(
      async (draft) => {
        reach = await guarded('read its history', () => stageErasure(draft, backRepo, key));
        if (dryRun) throw new Rehearsed();
      },
      { id, message, author },
    )
    .catch((error: unknown) => {
      if (error instanceof Rehearsed) return null;
      throw error;
    });
  if (commit) await guarded('clear its files', async () => backRepo.wipe?.());
  return { ...(reach as Reach), commit };
}

/** Only the stage behind the back repo can see all that cascades. This one hears of it as any does. */
async function eraseThere(link: Link, request: ErasureRequest): Promise<Erasure> {
  const answer = await guarded('erase', async () => link.remote.backRepo.forwardErasure?.(request));
  const { keys, found, commit, unfinished } = answer as NonNullable<typeof answer>;
  if (commit) {
    await link.pull();
    await link.upstream.hooks.runAfter(commit);
  }
  if (unfinished) throw new BackRepoError(unfinished);
  return { keys, found, commit };
}
