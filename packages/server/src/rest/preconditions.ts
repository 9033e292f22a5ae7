import { FormatError, type JsonObject } from '@stagekit/core';
import { digest } from '../digest.js';
import { Refusal } from '../problems.js';

/** It is made from what the client sees, so it tells nothing of a hidden field. */
export async function etagOf(visible: JsonObject): Promise<string> {
  return `"${(await digest(JSON.stringify(visible))).slice(0, 22)}"`;
}

/** A proxy that compresses marks a tag as weak, which changes nothing about the instance. */
export function matches(header: string | null, etag: string | undefined): boolean {
  const tags = header?.split(',').map((tag) => tag.trim().replace(/^W\//, '')) ?? [];
  return etag !== undefined && (tags.includes('*') || tags.includes(etag));
}

function isConditional({ headers }: Request): boolean {
  return headers.has('if-match') || headers.has('if-none-match');
}

/** No answer has a `Last-Modified`, so a write on this condition would go through unchecked. */
export function assertNoDateCondition({ headers }: Request): void {
  if (headers.has('if-unmodified-since') && !headers.has('if-match'))
    throw new FormatError('If-Unmodified-Since cannot be checked. Send the ETag as If-Match.');
}

/** Refuses a request whose `If-Match` does not hold for an instance with this tag, or for none. */
export function assertMatch({ headers }: Request, etag: string | undefined): void {
  if (headers.has('if-match') && !matches(headers.get('if-match'), etag))
    throw new Refusal(412, 'The instance has changed since that ETag. Get it again.', 'CONFLICT');
}

/** A list always exists and has no ETag, so only `If-Match: *` holds for it. */
export function assertListMatch({ headers }: Request): void {
  if ((headers.get('if-match') ?? '*') !== '*')
    throw new Refusal(412, 'A list has no ETag for If-Match. Send it to an instance.', 'CONFLICT');
}

export async function assertPreconditions(request: Request, visible?: JsonObject): Promise<void> {
  if (!isConditional(request)) return;
  const etag = visible && (await etagOf(visible));
  assertMatch(request, etag);
  if (matches(request.headers.get('if-none-match'), etag))
    throw new Refusal(412, 'The instance exists, and If-None-Match rules that out.', 'CONFLICT');
}
