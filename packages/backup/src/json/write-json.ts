import type { Contents } from '../format.js';
import { FORMAT_VERSION } from '../stored/version.js';
import { valueCheck } from './value-count.js';

const CHUNK_LENGTH = 1 << 19;

/** The text of a JSON backup in pieces, with a line for each instance. */
export function* writeJson(path: string, { records }: Contents): Generator<string> {
  const check = valueCheck(path);
  let chunk = `{"stagekit":${FORMAT_VERSION},"instances":[`;
  let separator = '\n';
  for (const { model, id, values } of records) {
    chunk += separator + JSON.stringify({ model, id, values });
    separator = ',\n';
    if (chunk.length < CHUNK_LENGTH) continue;
    check(chunk);
    yield chunk;
    chunk = '';
  }
  check(chunk);
  yield `${chunk}\n]}\n`;
}
