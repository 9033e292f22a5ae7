import type { JsonObject } from '@stagekit/core';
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

export function isConditional({ headers }: Request): boolean {
  return headers.has('if-match') || headers.has('if-none-match');
}

export async function assertPreconditions(request: Request, visible?: JsonObject): Promise<void> {
  if (!isConditional(request)) return;
  const etag = visible && (await etagOf(visible));
  const expected = request.headers.get('if-match');
  if (expected !== null && !matches(expected, etag))
    throw new Refusal(412, 'The instance has changed since that ETag. Get it again.', 'CONFLICT');
  if (matches(request.headers.get('if-none-match'), etag))
    throw new Refusal(412, 'The instance exists, and If-None-Match rules that out.', 'CONFLICT');
}
