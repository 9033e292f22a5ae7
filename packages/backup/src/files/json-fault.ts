/** Where `JSON.parse` gave up and why. Lines and columns count from 1. */
export interface JsonFault {
  readonly line: number;
  readonly column: number;
  readonly reason: string;
}

/** The engine gives either a position, or the text from ten characters before it. */
function offsetOf(message: string, text: string): number {
  const [, position] = /at position (\d+)/.exec(message) ?? [];
  if (position !== undefined) return Number(position);
  const [, token, isCut, excerpt] = /token '(.*?)', (\.{3})?"(.*)"/s.exec(message) ?? [];
  if (token === undefined || excerpt === undefined) return text.length;
  return isCut ? text.indexOf(excerpt) + 10 : text.indexOf(token);
}

/** Reads the error that `JSON.parse` threw for this text. */
export function jsonFault({ message }: Error, text: string): JsonFault {
  const offset = offsetOf(message, text);
  let [line, start] = [1, 0];
  for (let end = text.indexOf('\n'); end >= 0 && end < offset; end = text.indexOf('\n', start)) {
    line++;
    start = end + 1;
  }
  const reason = message.replace(/(?: in JSON)? at position.*|, (\.{3})?".*/s, '');
  return { line, column: offset - start + 1, reason };
}
