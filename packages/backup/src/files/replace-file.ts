import { randomBytes } from 'node:crypto';
import { constants, type Stats } from 'node:fs';
import * as fs from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { BackRepoError } from '@stagekit/core';
import { checkSize } from './read-file.js';
import { cannotWrite, codeOf, unlessMissing } from './system-error.js';

/**
 * A file's content in pieces, so that it need never be whole in memory. A piece is still being
 * written while the next is made, and its memory may be reused for the one after that.
 */
export type Chunks = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

const TEMPORARY = /^\.stagekit-(\d+)-[\da-f]{12}\.tmp$/;
const ignore = (): undefined => undefined;

/**
 * Writes a file beside `path`, syncs it and renames it into place, so that a reader or a crash
 * finds the old file or the new one, whole. It keeps the mode and writes through symbolic links.
 */
export async function replaceFile(path: string, chunks: Chunks): Promise<void> {
  let temporary: string | undefined;
  try {
    const target = await followLinks(resolve(path));
    const folder = dirname(target);
    const old = await fs.stat(target).catch(unlessMissing);
    if (old && !old.isFile()) throw new BackRepoError(`Cannot write ${path}: it is not a file.`);
    // A rename would get past the permissions of a file that was made read-only.
    if (old) await fs.access(target, constants.W_OK);
    await fs.mkdir(folder, { recursive: true });
    await removeAbandoned(folder);
    temporary = join(folder, `.stagekit-${process.pid}-${randomBytes(6).toString('hex')}.tmp`);
    await writeSynced(temporary, limited(path, chunks), old);
    await fs.rename(temporary, target);
    await syncFolder(folder);
  } catch (cause) {
    if (temporary) await fs.unlink(temporary).catch(ignore);
    throw cannotWrite(path, cause);
  }
}

/** Like `realpath`, but the file at the end need not exist yet. */
async function followLinks(path: string): Promise<string> {
  const real = await fs.realpath(path).catch(unlessMissing);
  if (real) return real;
  const link = await fs.readlink(path).catch(ignore);
  return link ? followLinks(resolve(await fs.realpath(dirname(path)), link)) : path;
}

/** A backup that is too large to restore must fail while the data is still there. */
async function* limited(path: string, chunks: Chunks): AsyncIterable<Uint8Array> {
  let size = 0;
  for await (const chunk of chunks) {
    const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
    size += bytes.length;
    checkSize(path, size);
    yield bytes;
  }
}

/** Makes each chunk while the one before is being written. One write runs at a time. */
async function writeAhead(file: fs.FileHandle, chunks: AsyncIterable<Uint8Array>): Promise<void> {
  let writing: Promise<void> | undefined;
  try {
    for await (const chunk of chunks) {
      await writing;
      writing = writeAll(file, chunk);
      // It may fail before the next chunk is ready, which is when it is awaited.
      writing.catch(ignore);
    }
  } finally {
    await writing;
  }
}

async function writeAll(file: fs.FileHandle, bytes: Uint8Array): Promise<void> {
  for (let at = 0; at < bytes.length; ) at += (await file.write(bytes, at)).bytesWritten;
}

async function writeSynced(
  path: string,
  chunks: AsyncIterable<Uint8Array>,
  old: Stats | undefined,
): Promise<void> {
  const file = await fs.open(path, 'wx', old?.mode);
  try {
    if (old) {
      // Only root may give a file away, and some file systems have no owners or modes.
      await file.chown(old.uid, old.gid).catch(() => file.chown(-1, old.gid).catch(ignore));
      await file.chmod(old.mode).catch(ignore);
    }
    await writeAhead(file, chunks);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Makes the rename durable, on the systems where a folder can be synced. */
export async function syncFolder(path: string): Promise<void> {
  const folder = await fs.open(path, 'r').catch(ignore);
  try {
    await folder?.sync();
  } catch (error) {
    if (!['EINVAL', 'ENOTSUP', 'EPERM', 'EISDIR'].includes(codeOf(error) ?? '')) throw error;
  } finally {
    await folder?.close();
  }
}

/** Clears up after writers that were killed. */
async function removeAbandoned(folder: string): Promise<void> {
  for (const name of (await fs.readdir(folder).catch(ignore)) ?? []) {
    const pid = TEMPORARY.exec(name)?.[1];
    if (pid && !isRunning(Number(pid))) await fs.unlink(join(folder, name)).catch(ignore);
  }
}

/** Whether a process of this machine is alive. */
export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== 'ESRCH';
  }
}
