import { constants } from 'node:buffer';
import { FormatError, LimitError, StageError } from '@stagekit/core';

const MARKS: readonly (readonly [encoding: string, mark: readonly number[]])[] = [
  ['utf-32', [0xff, 0xfe, 0, 0]],
  ['utf-32', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

const SAMPLE_BYTES = 4096;
const BLOCK_BYTES = 1 << 16;

/** Text holds no NUL, so zero bytes are the upper halves of ASCII in UTF-16. */
function unmarkedEncoding(bytes: Uint8Array): string {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zerosAt = (parity: number): number =>
    sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const lean = zerosAt(1) - zerosAt(0);
  if (Math.abs(lean) <= sample.length / 8) return 'utf-8';
  return lean > 0 ? 'utf-16le' : 'utf-16be';
}

/** A decoder that throws on bad bytes. An unknown encoding is refused. */
export function strictDecoder(encoding: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch (cause) {
    const message = `There is no encoding "${encoding}". Give one such as 'windows-1252'.`;
    throw new StageError('USAGE', message, { cause });
  }
}

function* blocksOf(bytes: Uint8Array, encoding: string): Generator<string> {
  const decoder = new TextDecoder(encoding);
  for (let at = 0; at < bytes.length; at += BLOCK_BYTES) {
    yield decoder.decode(bytes.subarray(at, at + BLOCK_BYTES), { stream: true });
  }
}

/** The line of the first bytes that do not decode. */
function firstBadLine(bytes: Uint8Array, encoding: string): number {
  let line = 1;
  for (const text of blocksOf(bytes, encoding)) {
    const bad = text.indexOf('\ufffd');
    line += (bad < 0 ? text : text.slice(0, bad)).split('\n').length - 1;
    if (bad >= 0) break;
  }
  return line;
}

function decoderFor(
  bytes: Uint8Array,
  name: string,
  given?: string,
): InstanceType<typeof TextDecoder> {
  const marked = MARKS.find(([, mark]) => mark.every((byte, at) => bytes[at] === byte))?.[0];
  if (marked === 'utf-32') throw new FormatError(`${name} is in UTF-32. Save it as UTF-8.`);
  return strictDecoder(marked ?? given ?? unmarkedEncoding(bytes));
}

/** The text of a file a block at a time, for a look at one that may not fit in memory whole. */
export function textBlocks(bytes: Uint8Array, name: string, given?: string): Iterable<string> {
  return blocksOf(bytes, decoderFor(bytes, name, given).encoding);
}

/**
 * The text of a file, without its byte-order mark. A mark outranks `given`, and UTF-8 and UTF-16
 * need neither. Code pages cannot be told apart, so one is never guessed.
 */
export function decodeText(bytes: Uint8Array, name: string, given?: string): string {
  const decoder = decoderFor(bytes, name, given);
  const { encoding } = decoder;
  try {
    if (encoding === 'utf-8') return decoder.decode(bytes);
    // Unless it is streaming, Node reads windows-1252 as Latin-1 in some versions, and loses "€".
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (cause) {
    if (bytes.length > constants.MAX_STRING_LENGTH) {
      throw new LimitError(`${name} is longer than any text that Node can hold.`, { cause });
    }
    throw new FormatError(
      `${name}:${firstBadLine(bytes, encoding)}: this line is not valid ${encoding.toUpperCase()}. ` +
        "Save the file as UTF-8, or name its encoding, as in { encoding: 'windows-1252' }.",
      { cause },
    );
  }
}
