import { BackRepoError, StageError } from '@stagekit/core';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'it does not exist. Check the path',
  ENOTDIR: 'a part of its path is not a folder. Check the path',
  EEXIST: 'a part of its path is not a folder. Check the path',
  EACCES: 'permission is denied. Check the permissions of the file and its folder',
  EPERM: 'it is locked or not permitted. Close other programs that use it',
  EBUSY: 'it is in use. Close other programs that use it',
  EROFS: 'the file system is read-only. Choose another path',
  ENOSPC: 'the disk is full. Free some space',
  ELOOP: 'its symbolic links form a loop. Check the path',
};

/** The code of an error from the file system, such as `'ENOENT'`. */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Why a file could not be used, and what to do. */
export function reasonOf(error: unknown): string {
  return REASONS[codeOf(error) ?? ''] ?? (error instanceof Error ? error.message : String(error));
}

/** For `.catch`, where a missing file is an answer and not a failure. */
export function unlessMissing(error: unknown): undefined {
  if (codeOf(error) !== 'ENOENT') throw error;
  return undefined;
}

/** The error for a failure to write. */
export function cannotWrite(path: string, cause: unknown): StageError {
  if (cause instanceof StageError) return cause;
  return new BackRepoError(`Cannot write ${path}: ${reasonOf(cause)}.`, { cause });
}
