import { readFile, stat } from 'node:fs/promises';
import { FormatError, StageError } from '@stagekit/core';
import { limits, pastLimit } from '../limits.js';
import { reasonOf } from './system-error.js';

/** Refuses a size past `limits.fileBytes`. */
export function checkSize(name: string, bytes: number, most = limits.fileBytes): void {
  if (bytes > most) throw pastLimit(`${name} is larger than ${most} bytes`, 'fileBytes');
}

/** The bytes of a regular file. One past the limit is refused unread. */
export async function readBytes(path: string, most?: number): Promise<Buffer> {
  try {
    const found = await stat(path);
    if (!found.isFile()) throw new FormatError(`Cannot read ${path}: it is not a file.`);
    checkSize(path, found.size, most);
    return await readFile(path);
  } catch (cause) {
    if (cause instanceof StageError) throw cause;
    throw new FormatError(`Cannot read ${path}: ${reasonOf(cause)}.`, { cause });
  }
}
