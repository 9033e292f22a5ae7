import { FormatError, type JsonObject, LimitError, limits } from '@stagekit/core';
import { Refusal } from '../problems.js';

/** The levels that a change set puts around a value, with some to spare. */
const ENVELOPE_DEPTH = 16;

/** Reads a JSON object. One that is too large or too deep is refused before it is parsed. */
export async function readBody(request: Request, mostBytes: number): Promise<JsonObject> {
  // A page of another origin cannot send this type without asking first.
  if (!/^application\/json\s*(;|$)/i.test(request.headers.get('content-type') ?? ''))
    throw new Refusal(415, 'Send the body as application/json.', 'FORMAT');
  let body: unknown;
  try {
    const text = await readText(request, mostBytes);
    assertShallow(text, limits.depth + ENVELOPE_DEPTH);
    body = JSON.parse(text);
  } catch (cause) {
    if (cause instanceof LimitError) throw cause;
    throw new FormatError(`The body is not JSON in UTF-8: ${(cause as Error).message}`, { cause });
  }
  if (typeof body === 'object' && body !== null && !Array.isArray(body)) return body as JsonObject;
  throw new FormatError('The body must be a JSON object.');
}

async function readText(request: Request, mostBytes: number): Promise<string> {
  const assertFits = (bytes: number): void => {
    if (bytes > mostBytes)
      throw new LimitError(`The body is over ${mostBytes} bytes. Send less, or raise the limits.`);
  };
  assertFits(Number(request.headers.get('content-length')));
  const reader = request.body?.getReader();
  const decoder = new TextDecoder('utf-8', { fatal: true });
  let text = '';
  let bytes = 0;
  for (let part = await reader?.read(); part?.value; part = await reader?.read()) {
    bytes += part.value.length;
    assertFits(bytes);
    text += decoder.decode(part.value, { stream: true });
  }
  return text + decoder.decode();
}

function assertShallow(text: string, deepest: number): void {
  let depth = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '"') inString = !inString;
    else if (inString) at += char === '\\' ? 1 : 0;
    else if (char === ']' || char === '}') depth--;
    else if ((char === '[' || char === '{') && ++depth > deepest)
      throw new LimitError(
        `The body nests over ${deepest} deep. Flatten it, or raise limits.depth.`,
      );
  }
}

/** A whole number from a query or body, where one is given. */
export function wholeNumber(name: string, given: unknown): number | undefined {
  if (given === undefined || given === null) return undefined;
  const value = typeof given === 'string' && /^\d+$/.test(given) ? Number(given) : given;
  if (Number.isSafeInteger(value) && (value as number) >= 0) return value as number;
  throw new FormatError(`${name} must be a whole number from 0 up.`);
}

export function requiredNumber(name: string, given: unknown): number {
  return wholeNumber(name, given ?? '') as number;
}
