import { type JsonObject, limits } from '@stagekit/core';
import { Refusal } from '../problems.js';

/** The levels that a change set puts around a value, with some to spare. */
const ENVELOPE_DEPTH = 16;

const progress = new WeakMap<Request, number>();

const malformed = (message: string): Refusal => new Refusal(400, message, 'FORMAT');
const tooLarge = (message: string): Refusal => new Refusal(413, message, 'LIMIT');

/** How much of a request's body `readBody` has taken in so far. */
export function bytesRead(request: Request): number {
  return progress.get(request) ?? 0;
}

/** Reads a JSON object. One that is too large or too deep is refused before it is parsed. */
export async function readBody(request: Request, mostBytes: number): Promise<JsonObject> {
  // A page of another origin cannot send this type without asking first.
  if (!/^application\/json\s*(;|$)/i.test(request.headers.get('content-type') ?? ''))
    throw new Refusal(415, 'Send the body as application/json.', 'FORMAT');
  if (!/^(identity)?$/i.test(request.headers.get('content-encoding') ?? ''))
    throw new Refusal(415, 'Send the body without a Content-Encoding.', 'FORMAT');
  let body: unknown;
  try {
    const text = await readText(request, mostBytes);
    assertCharset(request, text);
    assertShallow(text, limits.depth + ENVELOPE_DEPTH);
    body = JSON.parse(text);
  } catch (cause) {
    if (cause instanceof Refusal) throw cause;
    throw malformed(`The body is not JSON in UTF-8: ${(cause as Error).message}`);
  }
  if (typeof body === 'object' && body !== null && !Array.isArray(body)) return body as JsonObject;
  throw malformed('The body must be a JSON object.');
}

async function readText(request: Request, mostBytes: number): Promise<string> {
  const assertFits = (bytes: number): void => {
    if (bytes > mostBytes)
      throw tooLarge(`The body is over ${mostBytes} bytes. Send less, or raise the limits.`);
  };
  assertFits(Number(request.headers.get('content-length')));
  const reader = request.body?.getReader();
  const decoder = new TextDecoder('utf-8', { fatal: true });
  let text = '';
  let bytes = 0;
  for (let part = await reader?.read(); part?.value; part = await reader?.read()) {
    bytes += part.value.length;
    assertFits(bytes);
    progress.set(request, bytes);
    text += decoder.decode(part.value, { stream: true });
  }
  return text + decoder.decode();
}

/** Some clients name Latin-1 by default, which makes no difference to a body in ASCII. */
function assertCharset({ headers }: Request, text: string): void {
  const charset = /;\s*charset="?([^";\s]+)/i.exec(headers.get('content-type') ?? '')?.[1];
  if (charset && !/^utf-?8$/i.test(charset) && /\P{ASCII}/u.test(text))
    throw new Refusal(415, `Send the body with the charset utf-8, not ${charset}.`, 'FORMAT');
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
      throw tooLarge(`The body nests over ${deepest} deep. Flatten it, or raise limits.depth.`);
  }
}

/** A whole number from a query or body, where one is given. */
export function wholeNumber(name: string, given: unknown): number | undefined {
  if (given === undefined || given === null) return undefined;
  const value = typeof given === 'string' && /^\d+$/.test(given) ? Number(given) : given;
  if (Number.isSafeInteger(value) && (value as number) >= 0) return value as number;
  throw malformed(`${name} must be a whole number from 0 up.`);
}

export function requiredNumber(name: string, given: unknown): number {
  return wholeNumber(name, given ?? '') as number;
}
