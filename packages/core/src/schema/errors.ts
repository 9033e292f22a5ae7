/** The stable `code` of a `StageError`. */
export type ErrorCode =
  | 'VALIDATION'
  | 'INTEGRITY'
  | 'CONFLICT'
  | 'SCHEMA'
  | 'FORMAT'
  | 'LIMIT'
  | 'BACK_REPO'
  | 'HISTORY'
  | 'BRANCH'
  | 'ACCESS'
  | 'NOT_LOADED'
  | 'USAGE';

/** A value of an instance, or with an empty `path` the whole instance. */
export interface ErrorPlace {
  readonly model: string;
  readonly id: string;
  readonly path: string;
}

/** What an error takes besides its message. */
export interface StageErrorOptions extends ErrorOptions {
  readonly places?: readonly ErrorPlace[] | undefined;
}

/** What was refused: an instance, or words for anything else, such as `The order`. */
export type Subject = string | Omit<ErrorPlace, 'path'>;

/** The base of every error that Stagekit throws. */
export class StageError extends Error {
  override name = 'StageError';
  readonly code: ErrorCode;

  /** What caused it, as far as that is known and the user may read it. */
  readonly places: readonly ErrorPlace[];

  constructor(code: ErrorCode, message: string, options?: StageErrorOptions) {
    super(message, options);
    this.places = options?.places ?? [];
    this.code = code;
  }
}

/** One reason why a value was refused. `path` is dotted and starts at the instance. */
export interface Issue {
  readonly path: string;
  readonly message: string;
}

/** A value that a field or a model's `check` does not accept. */
export class ValidationError extends StageError {
  override name = 'ValidationError';
  readonly issues: readonly Issue[];

  constructor(subject: Subject, issues: readonly Issue[]) {
    const reasons = listed(issues, ({ path, message }) => (path ? `${path}: ${message}` : message));
    const isKey = typeof subject === 'object';
    const title = isKey ? named(subject.model, subject.id) : subject;
    super(
      'VALIDATION',
      `${title} is not valid: ${reasons}`,
      isKey
        ? causedBy(
            subject,
            issues.map(({ path }) => path),
          )
        : {},
    );
    this.issues = issues;
  }
}

/** A duplicate id or unique value, a ref that would dangle, or an instance of another stage. */
export class IntegrityError extends StageError {
  override name = 'IntegrityError';

  constructor(message: string, options?: StageErrorOptions) {
    super('INTEGRITY', message, options);
  }
}

/**
 * Two writers' changes that cannot both hold. Values are as in a `snapshot`. When the conflict is
 * over a whole instance, `path` is empty and a side that lacks the instance is `undefined`.
 */
export interface Conflict {
  readonly model: string;
  readonly id: string;
  readonly path: string;
  readonly base: unknown;
  readonly ours: unknown;
  readonly theirs: unknown;
}

/** Another writer changed the same thing. Nothing was overwritten. */
export class ConflictError extends StageError {
  override name = 'ConflictError';
  readonly conflicts: readonly Conflict[];

  constructor(conflicts: readonly Conflict[]) {
    const places = listed(conflicts, ({ model, id, path }) => `${named(model, id)} ${path}`.trim());
    super(
      'CONFLICT',
      `Another writer's changes conflict with these: ${places}. ` +
        "Pass onConflict: 'ours', 'theirs' or a function, or drop the edits with checkout().",
      { places: conflicts.map(({ model, id, path }) => ({ model, id, path })) },
    );
    this.conflicts = conflicts;
  }
}

/** Models that are wrongly declared, or that do not match what is stored. */
export class SchemaError extends StageError {
  override name = 'SchemaError';

  constructor(message: string, options?: ErrorOptions) {
    super('SCHEMA', message, options);
  }
}

/** A file or message that cannot be read as what it should be. */
export class FormatError extends StageError {
  override name = 'FormatError';

  constructor(message: string, options?: ErrorOptions) {
    super('FORMAT', message, options);
  }
}

/** Input past a documented limit. */
export class LimitError extends StageError {
  override name = 'LimitError';

  constructor(message: string, options?: ErrorOptions) {
    super('LIMIT', message, options);
  }
}

/** Storage failed. `cause` holds the driver's own error. */
export class BackRepoError extends StageError {
  override name = 'BackRepoError';

  constructor(message: string, options?: ErrorOptions) {
    super('BACK_REPO', message, options);
  }
}

/** A partial stage was asked what its loads do not cover. The message shows the load to write. */
export class NotLoadedError extends StageError {
  override name = 'NotLoadedError';

  /** Set if an edit has just set off a fetch that may bring what is missing. It settles after that. */
  readonly loading: Promise<void> | undefined;

  constructor(message: string, loading?: Promise<void>) {
    super('NOT_LOADED', message);
    this.loading = loading;
  }
}

/** A call that makes no sense where it was made, such as an edit to a closed stage. */
export function misuse(message: string): StageError {
  return new StageError('USAGE', message);
}

/** The options of an error that these paths of an instance caused, or the whole of it. */
export function causedBy(
  { model, id }: Exclude<Subject, string>,
  paths: readonly string[] = [''],
): StageErrorOptions {
  return { places: [...new Set(paths)].map((path) => ({ model, id, path })) };
}

/** How messages name an instance. */
export function named(model: string, id: string): string {
  return `${model} ${JSON.stringify(id)}`;
}

const MOST_LISTED = 5;

function listed<T>(items: readonly T[], show: (item: T) => string): string {
  const rest = items.length - MOST_LISTED;
  return items.slice(0, MOST_LISTED).map(show).join('; ') + (rest > 0 ? `; and ${rest} more` : '');
}
