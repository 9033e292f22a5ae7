import { FormatError, LimitError, SchemaError } from '@stagekit/core';
import { fromStorage, Refusal } from '../problems.js';
import type { Service } from '../service.js';
import { fingerprint, SYNC_PATH } from '../wire/protocol.js';

/** Says whose fault an error of a sync route is, where its class could mean either side. */
export function blamed({ models, prefix }: Service, request: Request, error: Error): unknown {
  const { pathname, searchParams } = new URL(request.url);
  if (!pathname.startsWith(`${prefix}${SYNC_PATH}/`)) return error;
  if (error instanceof SchemaError) {
    const ours = fingerprint([...models.values()].map(({ description }) => description));
    const differs = (searchParams.get('schema') ?? ours) !== ours;
    return differs ? new Refusal(409, error.message, 'SCHEMA') : error;
  }
  // All that the other routes take from a client is read by calls that throw a `Refusal`.
  const isOfInput = error instanceof FormatError || error instanceof LimitError;
  return isOfInput && !pathname.endsWith('/commit') ? fromStorage(error) : error;
}
