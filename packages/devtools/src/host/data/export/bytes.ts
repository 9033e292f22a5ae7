import { Readable } from 'node:stream';

const CHUNK_LENGTH = 1 << 18;

function* chunksOf(pieces: Iterable<string>): Generator<string> {
  let chunk = '';
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

/** Many short texts as one stream, since a file may be longer than a string can be. */
export function bytesOf(pieces: Iterable<string>): Readable {
  return Readable.from(chunksOf(pieces), { objectMode: false });
}
