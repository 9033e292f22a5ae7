import { createWriteStream } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import zlib from 'node:zlib';
import { limits } from '@stagekit/backup';
import { FormatError, LimitError, StageError } from '@stagekit/core';
import yauzl from 'yauzl';
import yazl from 'yazl';

const MOST_ENTRIES = 10_000;
/** Folders, and what macOS adds to an archive. */
const NOT_DATA = /\/$|^__MACOSX\/|(^|\/)(\.DS_Store$|\._)/;

/** The files of a folder as a zip archive. */
export async function zip(folder: string): Promise<Uint8Array<ArrayBuffer>> {
  const archive = new yazl.ZipFile();
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    if (entry.isFile()) archive.addFile(join(folder, entry.name), entry.name);
  }
  archive.end();
  return new Uint8Array(await buffer(archive.outputStream));
}

/** Node checks sums from 20.15 on, and the zip library leaves that to its caller. */
async function* verified(
  chunks: AsyncIterable<Buffer>,
  entry: yauzl.Entry,
): AsyncGenerator<Buffer> {
  let sum = 0;
  for await (const chunk of chunks) {
    sum = zlib.crc32?.(chunk, sum) ?? entry.crc32;
    yield chunk;
  }
  if (sum !== entry.crc32) throw new Error(`the checksum of ${entry.fileName} is wrong`);
}

/** Puts the files of an archive into one folder, whatever folders they were in, so none escapes. */
export async function unzip(file: File, folder: string): Promise<void> {
  try {
    const archive = await yauzl.fromBufferPromise(Buffer.from(await file.arrayBuffer()));
    const taken = new Set<string>();
    let bytes = 0;
    for await (const entry of archive.eachEntry()) {
      bytes += entry.uncompressedSize;
      if (bytes > limits.fileBytes || archive.entryCount > MOST_ENTRIES) {
        throw new LimitError(
          `${file.name} holds over ${limits.fileBytes} bytes or ${MOST_ENTRIES} files. ` +
            'Unzip it, and give its folder to `stagekit restore`.',
        );
      }
      if (NOT_DATA.test(entry.fileName)) continue;
      if (entry.isEncrypted()) throw new Error('it has a password');
      const name = basename(entry.fileName);
      if (taken.has(name)) throw new Error(`it has two files called ${name}`);
      taken.add(name);
      const chunks = verified(await archive.openReadStreamPromise(entry), entry);
      await pipeline(chunks, createWriteStream(join(folder, name), { flags: 'wx' }));
    }
  } catch (cause) {
    if (cause instanceof StageError) throw cause;
    const reason = `${file.name} cannot be unzipped (${(cause as Error).message})`;
    throw new FormatError(`${reason}. Use another copy, or the files in it.`, { cause });
  }
}
