import {
  ConflictError,
  type ErrorCode,
  type ErrorPlace,
  StageError,
  ValidationError,
} from '@stagekit/core';
import { AccessError, type Problem } from './wire/problem.js';

const TITLES = {
  400: 'Bad Request',
  401: 'Unauthorized',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  409: 'Conflict',
  412: 'Precondition Failed',
  413: 'Content Too Large',
  415: 'Unsupported Media Type',
  422: 'Unprocessable Content',
  500: 'Internal Server Error',
  503: 'Service Unavailable',
};

export type Status = keyof typeof TITLES;

const STATUSES: Record<ErrorCode, Status> = {
  VALIDATION: 422,
  INTEGRITY: 409,
  CONFLICT: 409,
  SCHEMA: 503,
  FORMAT: 400,
  LIMIT: 413,
  BACK_REPO: 503,
  HISTORY: 404,
  BRANCH: 404,
  ACCESS: 403,
  NOT_LOADED: 500,
  USAGE: 500,
};

const MOST_ISSUES = 100;
const LONGEST_DETAIL = 2000;

/** A request that is answered with this very status. */
export class Refusal extends StageError {
  readonly status: Status;

  constructor(status: Status, message: string, code: ErrorCode = 'USAGE') {
    super(code, message);
    this.status = status;
  }
}

export function titleOf(status: Status): string {
  return TITLES[status];
}

const storageFailures = new WeakSet<StageError>();

/** Notes that an error came from storage, if it is of a class that a client could also cause. */
export function fromStorage<T>(error: T): T {
  if (error instanceof StageError && ['FORMAT', 'LIMIT', 'HISTORY'].includes(error.code))
    storageFailures.add(error);
  return error;
}

/** Whether the message may quote a driver, whose error a back repo gives as the `cause`. */
export function quotesStorage(error: StageError): boolean {
  if (error instanceof Refusal || error instanceof AccessError) return false;
  return storageFailures.has(error) || error.cause !== undefined;
}

/** An error with other places. The original stays as it is, as a hook may throw one object for all. */
export function placed<T extends StageError>(error: T, places: readonly ErrorPlace[]): T {
  return Object.create(error, { places: { value: places } });
}

function statusOf(error: unknown): Status {
  if (error instanceof Refusal || error instanceof AccessError) return error.status;
  if (!(error instanceof StageError)) return 500;
  return error.code === 'FORMAT' && storageFailures.has(error) ? 503 : STATUSES[error.code];
}

/** Whether a failure is the server's own, so that the same request may succeed later. */
export function isPassing(error: unknown): boolean {
  return statusOf(error) >= 500;
}

/** What the server or its storage says of itself is reported, and the client learns none of it. */
export function problemOf(error: unknown, report: (error: unknown) => void): Problem {
  const status = statusOf(error);
  const head = { title: TITLES[status], status };
  if (!(error instanceof StageError) || (status >= 500 && !(error instanceof Refusal))) {
    report(error);
    const detail = status === 503 ? "The server's storage failed." : 'The server failed.';
    return { ...head, code: 'BACK_REPO', detail: `${detail} Its log has the cause.` };
  }
  if (quotesStorage(error)) {
    report(error);
    const detail = 'The server refused this, and nothing was changed. Its log has the cause.';
    return { ...head, code: error.code, detail };
  }
  return {
    ...head,
    code: error.code,
    detail: error.message.slice(0, LONGEST_DETAIL),
    issues: error instanceof ValidationError ? error.issues.slice(0, MOST_ISSUES) : undefined,
    conflicts: error instanceof ConflictError ? conflictsOf(error) : undefined,
    places: error.places.length > 0 ? error.places.slice(0, MOST_ISSUES) : undefined,
  };
}

/** The values are left out, because they may be hidden from the client. */
function conflictsOf({ conflicts }: ConflictError): Problem['conflicts'] {
  const withheld = { base: undefined, ours: undefined, theirs: undefined };
  return conflicts.slice(0, MOST_ISSUES).map((conflict) => ({ ...conflict, ...withheld }));
}

export function problemResponse(error: unknown, report: (error: unknown) => void): Response {
  const problem = problemOf(error, report);
  const headers = new Headers({ 'content-type': 'application/problem+json' });
  if (problem.status === 401) headers.set('www-authenticate', 'Bearer');
  // The rest of the body is never read, so the connection cannot carry another request.
  if (problem.status === 413) headers.set('connection', 'close');
  return new Response(JSON.stringify(problem), { status: problem.status, headers });
}
