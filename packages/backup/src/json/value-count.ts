import { decodeText, textBlocks } from '../files/decode-text.js';
import { readBytes } from '../files/read-file.js';
import { limits, pastLimit } from '../limits.js';

const [QUOTE, COMMA, BRACKET, BACKSLASH, BRACE] = [34, 44, 91, 92, 123];

function countValues(blocks: Iterable<string>): number {
  let [values, at, quoted] = [0, 0, false];
  for (const text of blocks) {
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === QUOTE) quoted = !quoted;
      else if (code === BACKSLASH) at++;
      else if (!quoted && (code === COMMA || code === BRACKET || code === BRACE)) values++;
    }
    // An escape may reach into the next block.
    at -= text.length;
    if (values > limits.cells) break;
  }
  return values;
}

const tooMany = (name: string): Error =>
  pastLimit(`${name} has more than ${limits.cells} values`, 'cells');

/**
 * The text of a JSON file. More values than `limits.cells` are refused before the text is made,
 * since it or `JSON.parse` could run out of memory and end the process.
 */
export async function readJsonText(path: string, encoding: string | undefined): Promise<string> {
  const bytes = await readBytes(path);
  const mayBeTooMany = bytes.length > limits.cells;
  if (mayBeTooMany && countValues(textBlocks(bytes, path, encoding)) > limits.cells)
    throw tooMany(path);
  return decodeText(bytes, path, encoding);
}

/** Makes the same check for JSON that is being written, in pieces that are split outside strings. */
export function valueCheck(name: string): (piece: string) => void {
  // Text is only scanned once it is long enough to hold too many.
  const unscanned: string[] = [];
  let most = 0;
  return (piece) => {
    unscanned.push(piece);
    most += piece.length;
    while (most > limits.cells) {
      const text = unscanned.pop();
      if (text === undefined) throw tooMany(name);
      most += countValues([text]) - text.length;
    }
  };
}
