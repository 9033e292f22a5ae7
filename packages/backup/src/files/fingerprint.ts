import { stat } from 'node:fs/promises';
import { BackRepoError } from '@stagekit/core';
import { reasonOf, unlessMissing } from './system-error.js';

/** Text that changes when the file does, or nothing if it is missing or empty. */
export async function fingerprint(path: string): Promise<string | undefined> {
  try {
    const found = await stat(path, { bigint: true }).catch(unlessMissing);
    return found?.size ? `${found.ino} ${found.size} ${found.mtimeNs}` : undefined;
  } catch (cause) {
    throw new BackRepoError(`Cannot check ${path}: ${reasonOf(cause)}.`, { cause });
  }
}
