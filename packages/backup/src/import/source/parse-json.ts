import { FormatError, LimitError, limits } from '@stagekit/core';
import { jsonFault } from '../../files/json-fault.js';
import { exactNumber, wouldRound } from './long-number.js';
import { isRecord } from './table.js';

const NUMERAL = /-?\d[\d.eE+-]*/y;
const WELL_FORMED = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;
/** No field can hold NUL, so it cannot be the start of anyone's own text. */
const MARK = '\0#';

function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
  return at;
}

/** Refuses deep nesting, and quotes the numbers that `JSON.parse` would round. */
function withExactNumbers(text: string, place: string): string {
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
      if (wouldRound(numeral) && WELL_FORMED.test(numeral)) {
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
  const numeral = value.slice(MARK.length);
  return WELL_FORMED.test(numeral) ? exactNumber(numeral) : value;
}

function parseOne(text: string, path: string, firstLine: number): unknown {
  const exact = withExactNumbers(text, path);
  try {
    const value: unknown = JSON.parse(text);
    return exact === text ? value : JSON.parse(exact, revive);
  } catch (cause) {
    const { line, reason } = jsonFault(cause as Error, text);
    const place = `${path}:${firstLine + line - 1}`;
    throw new FormatError(`${place}: this is not valid JSON (${reason}). Mend it.`, { cause });
  }
}

/** A JSON document, or JSON Lines as a list. A number that a double would round is kept exact. */
export function parseJson(text: string, path: string): unknown {
  const isLines = /\.(jsonl|ndjson)$/i.test(path) || /^\s*\{.*\}[ \t]*[\r\n]\s*\{/.test(text);
  if (!isLines) return parseOne(text, path, 1);
  const items: unknown[] = [];
  let line = 0;
  for (const [, item = ''] of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    line++;
    if (item.trim() === '') continue;
    items.push(parseOne(item, path, line));
    // The list is refused for this item, and no limit has counted the bare values that may follow.
    if (!isRecord(items.at(-1))) break;
  }
  return items;
}
