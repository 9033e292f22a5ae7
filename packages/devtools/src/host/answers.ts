import { limits } from '@stagekit/backup';
import { FormatError, LimitError, StageError } from '@stagekit/core';
import { AccessError } from '@stagekit/server';
import type { Setup } from '../shared/protocol.js';

type Route = (query: URLSearchParams, request: Request) => Response | Promise<Response>;

/** The host's own routes, by method and path. */
export type Routes = Readonly<Record<string, Route>>;

export async function bodyOf<T>(request: Request, read: () => Promise<T>): Promise<T> {
  if (!(Number(request.headers.get('content-length') ?? NaN) <= limits.fileBytes)) {
    throw new LimitError(`Send at most ${limits.fileBytes} bytes, with a Content-Length.`);
  }
  return read().catch((cause: Error) => {
    throw new FormatError(`The request cannot be read: ${cause.message}`, { cause });
  });
}

/** A file or a selector that is refused is an answer, which the page shows, and not a failure. */
export async function answer(work: () => unknown): Promise<Response> {
  try {
    return Response.json({ value: await work() });
  } catch (error) {
    if (!(error instanceof StageError) || error instanceof AccessError) throw error;
    return Response.json({ refusal: { code: error.code, message: error.message } });
  }
}

/** As `answer`, for routes that are there only to edit. */
export function editor({ readOnly }: Setup): typeof answer {
  return (work) => {
    if (readOnly) throw new AccessError('These devtools are read-only.');
    return answer(work);
  };
}

/** Has a commit that the program's own code refuses, as in a hook, say why. */
export function vetoed(cause: unknown): never {
  if (cause instanceof StageError) throw cause;
  const reason = cause instanceof Error ? cause.message : String(cause);
  throw new StageError('VALIDATION', `The program refused this: ${reason}`, { cause });
}
