import { createWriteStream } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { limits } from '@stagekit/backup';
import { FormatError, LimitError, StageError } from '@stagekit/core';
import yauzl from 'yauzl';
import yazl from 'yazl';

const MOST_ENTRIES = 10_000;

/** The files of a folder as a zip archive. */
export async function zip(folder: string): Promise<Uint8Array<ArrayBuffer>> {
  const archive = new yazl.ZipFile();
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    if (entry.isFile()) archive.addFile(join(folder, entry.name), entry.name);
  }
  archive.end();
  return new Uint8Array(await buffer(archive.outputStream));
}

/** Puts the files of an archive into one folder, whatever folders they were in. */
export async function unzip(file: File, folder: string): Promise<void> {
  try {
    const archive = await yauzl.fromBufferPromise(Buffer.from(await file.arrayBuffer()));
    let bytes = 0;
    for await (const entry of archive.eachEntry()) {
      bytes += entry.uncompressedSize;
      if (bytes > limits.fileBytes || archive.entryCount > MOST_ENTRIES) {
        throw new LimitError(
          `${file.name} holds over ${limits.fileBytes} bytes or ${MOST_ENTRIES} files. ` +
            'Unzip it, and use `stagekit restore`.',
        );
      }
      if (entry.fileName.endsWith('/') || entry.fileName.startsWith('__MACOSX/')) continue;
      const target = createWriteStream(join(folder, basename(entry.fileName)), { flags: 'wx' });
      await pipeline(await archive.openReadStreamPromise(entry), target);
    }
  } catch (cause) {
    if (cause instanceof StageError) throw cause;
    const reason = `${file.name} cannot be unzipped (${(cause as Error).message})`;
    throw new FormatError(`${reason}. Choose the files in it instead.`, { cause });
  }
}
