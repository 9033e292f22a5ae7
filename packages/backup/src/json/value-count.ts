import { decodeText, textBlocks } from '../files/decode-text.js';
import { readBytes } from '../files/read-file.js';
import { limits, pastLimit } from '../limits.js';

const [QUOTE, COMMA, BRACKET, BACKSLASH, BRACE] = [34, 44, 91, 92, 123];

/** Counts values by the commas, brackets and braces outside strings. It stops once past the limit. */
export function countValues(blocks: Iterable<string>): number {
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

/** Refuses more values than `limits.cells`. */
export function checkValues(name: string, values: number): void {
  if (values > limits.cells)
    throw pastLimit(`${name} has more than ${limits.cells} values`, 'cells');
}

/**
 * The text of a JSON file. More values than `limits.cells` are refused before the text is made,
 * since it or `JSON.parse` could run out of memory and end the process.
 */
export async function readJsonText(path: string, encoding: string | undefined): Promise<string> {
  const bytes = await readBytes(path);
  const mayBeTooMany = bytes.length > limits.cells;
  if (mayBeTooMany) checkValues(path, countValues(textBlocks(bytes, path, encoding)));
  return decodeText(bytes, path, encoding);
}
