import { reasonOf } from '../schema/built-ins.js';
import { BackRepoError, StageError } from '../schema/errors.js';

/** Calls a back repo, and makes whatever it throws a `StageError`. */
export async function guarded<T>(action: string, call: () => Promise<T>): Promise<T> {
  try {
    return await call();
  } catch (cause) {
    if (cause instanceof StageError) throw cause;

    throw new BackRepoError(`The back repo could not ${action}: ${reasonOf(cause)}`, { cause });
  }
}
