import { readFile, stat } from 'node:fs/promises';
import { FormatError, LimitError, StageError } from '@stagekit/core';
import { limits } from '../limits.js';
import { reasonOf } from './system-error.js';

/** Refuses a size past `limits.fileBytes`. */
export function checkSize(name: string, bytes: number): void {
  if (bytes <= limits.fileBytes) return;
  throw new LimitError(
    `${name} is larger than ${limits.fileBytes} bytes. ` +
      "Raise limits.fileBytes, from 'stagekit/backup', if that is right.",
  );
}

/** The bytes of a regular file. One past the limit is refused unread. */
export async function readBytes(path: string): Promise<Uint8Array> {
  try {
    const found = await stat(path);
    if (!found.isFile()) throw new FormatError(`Cannot read ${path}: it is not a file.`);
    checkSize(path, found.size);
    return await readFile(path);
  } catch (cause) {
    if (cause instanceof StageError) throw cause;
    throw new FormatError(`Cannot read ${path}: ${reasonOf(cause)}.`, { cause });
  }
}
