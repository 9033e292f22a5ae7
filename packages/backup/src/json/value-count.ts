import { limits, pastLimit } from '../limits.js';

const [QUOTE, COMMA, BRACKET, BACKSLASH, BRACE] = [34, 44, 91, 92, 123];

function countValues(text: string): number {
  let values = 0;
  let quoted = false;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) quoted = !quoted;
    else if (code === BACKSLASH) at++;
    else if (!quoted && (code === COMMA || code === BRACKET || code === BRACE)) values++;
  }
  return values;
}

/**
 * Makes a check that is given JSON text in pieces, each split outside strings. It refuses more
 * values than `limits.cells`, on which `JSON.parse` could run out of memory and end the process.
 */
export function valueCheck(name: string): (piece: string) => void {
  // Text is only scanned once it is long enough to hold too many.
  const unscanned: string[] = [];
  let most = 0;
  return (piece) => {
    unscanned.push(piece);
    most += piece.length;
    while (most > limits.cells) {
      const text = unscanned.pop();
      if (text === undefined) {
        throw pastLimit(`${name} has more than ${limits.cells} values`, 'cells');
      }
      most += countValues(text) - text.length;
    }
  };
}
