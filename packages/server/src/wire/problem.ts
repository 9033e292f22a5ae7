import {
  BackRepoError,
  type Conflict,
  ConflictError,
  type ErrorCode,
  type ErrorPlace,
  FormatError,
  IntegrityError,
  type Issue,
  LimitError,
  SchemaError,
  StageError,
  type StageErrorOptions,
  ValidationError,
} from '@stagekit/core';

/** The server refused a request. `status` is 401 when signing in may help, and otherwise 403. */
export class AccessError extends StageError {
  override name = 'AccessError';
  readonly status: 401 | 403;

  constructor(message: string, options: StageErrorOptions & { readonly status?: 401 | 403 } = {}) {
    super('ACCESS', message, options);
    this.status = options.status ?? 403;
  }
}

/** An error as `application/problem+json`. */
export interface Problem {
  readonly title: string;
  readonly status: number;
  readonly detail: string;
  readonly code: ErrorCode;
  readonly issues?: readonly Issue[] | undefined;
  readonly places?: readonly ErrorPlace[] | undefined;
  readonly conflicts?: readonly Conflict[] | undefined;
}

const PLAIN_ERRORS: Partial<Record<ErrorCode, new (message: string) => StageError>> = {
  INTEGRITY: IntegrityError,
  SCHEMA: SchemaError,
  FORMAT: FormatError,
  LIMIT: LimitError,
  BACK_REPO: BackRepoError,
};

/** The error that the server threw, as the same class. */
export function errorOf(problem: Problem): StageError {
  return Object.assign(blankOf(problem), { message: problem.detail, places: problem.places ?? [] });
}

function blankOf({ code, status, detail, issues = [], conflicts = [] }: Problem): StageError {
  if (code === 'VALIDATION') return new ValidationError('', issues);
  if (code === 'CONFLICT') return new ConflictError(conflicts);
  if (code === 'ACCESS') return new AccessError(detail, { status: status === 401 ? 401 : 403 });
  const Plain = PLAIN_ERRORS[code];
  return Plain ? new Plain(detail) : new StageError(code, detail);
}
