import {
  BackRepoError,
  type Conflict,
  ConflictError,
  type ErrorCode,
  FormatError,
  IntegrityError,
  type Issue,
  LimitError,
  SchemaError,
  StageError,
  ValidationError,
} from '@stagekit/core';

/** The server refused a request. `status` is 401 when signing in may help, and otherwise 403. */
export class AccessError extends StageError {
  override name = 'AccessError';
  readonly status: 401 | 403;

  constructor(message: string, options: ErrorOptions & { readonly status?: 401 | 403 } = {}) {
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
export function errorOf({ code, status, detail, issues, conflicts }: Problem): StageError {
  const message = { message: detail };
  if (code === 'VALIDATION') return Object.assign(new ValidationError('', issues ?? []), message);
  if (code === 'CONFLICT') return Object.assign(new ConflictError(conflicts ?? []), message);
  if (code === 'ACCESS') return new AccessError(detail, { status: status === 401 ? 401 : 403 });
  const Plain = PLAIN_ERRORS[code];
  return Plain ? new Plain(detail) : new StageError(code, detail);
}
