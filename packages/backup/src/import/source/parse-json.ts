import { FormatError, LimitError, limits } from '@stagekit/core';
import { jsonFault } from '../../files/json-fault.js';

const NUMERAL = /-?\d[\d.eE+-]*/y;
const LONG_INTEGER = /^-?[1-9]\d{15,}$/;
/** No field can hold NUL, so it cannot be the start of anyone's own text. */
const MARK = '\0#';

function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
  return at;
}

/** Refuses deep nesting, and quotes the integers that `JSON.parse` would round. */
function withExactIntegers(text: string, place: string): string {
  const pieces: string[] = [];
  let copied = 0;
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const sign = text[at] as string;
    if (sign === '"') at = endOfString(text, at);
    else if (sign === '}' || sign === ']') depth--;
    else if (sign === '{' || sign === '[') {
      if (++depth <= limits.depth) continue;
      throw new LimitError(
        `${place} nests more than ${limits.depth} deep. Raise limits.depth if that is right.`,
      );
    } else if (sign === '-' || (sign >= '0' && sign <= '9')) {
      NUMERAL.lastIndex = at;
      const [numeral = sign] = NUMERAL.exec(text) ?? [];
      if (LONG_INTEGER.test(numeral) && !Number.isSafeInteger(Number(numeral))) {
        pieces.push(text.slice(copied, at), JSON.stringify(MARK + numeral));
        copied = at + numeral.length;
      }
      at += numeral.length - 1;
    }
  }
  return copied === 0 ? text : pieces.join('') + text.slice(copied);
}

function revive(_key: string, value: unknown): unknown {
  if (typeof value !== 'string' || !value.startsWith(MARK)) return value;
  const digits = value.slice(MARK.length);
  if (!LONG_INTEGER.test(digits)) return value;
  return digits.length > 40 ? digits : BigInt(digits);
}

function parseOne(text: string, path: string, firstLine: number): unknown {
  const exact = withExactIntegers(text, path);
  try {
    const value: unknown = JSON.parse(text);
    return exact === text ? value : JSON.parse(exact, revive);
  } catch (cause) {
    const { line, reason } = jsonFault(cause as Error, text);
    const place = `${path}:${firstLine + line - 1}`;
    throw new FormatError(`${place}: this is not valid JSON (${reason}). Mend it.`, { cause });
  }
}

/** A JSON document, or JSON Lines as a list. An integer that a number would round is a bigint. */
export function parseJson(text: string, path: string): unknown {
  const isLines = /\.(jsonl|ndjson)$/i.test(path) || /^\s*\{.*\}[ \t]*[\r\n]\s*\{/.test(text);
  if (!isLines) return parseOne(text, path, 1);
  return text
    .split(/\r\n|\r|\n/)
    .flatMap((line, at) => (line.trim() === '' ? [] : [parseOne(line, path, at + 1)]));
}
