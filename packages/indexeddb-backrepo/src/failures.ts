import { BackRepoError, StageError } from '@stagekit/core';

/** How long opening or deleting may take. Neither can be called off, and either may wait for ever. */
const PATIENCE_MS = 10_000;

/** Throws unless this can name a database. IndexedDB would take `undefined` as a name for everyone. */
export function checkName(name: unknown): void {
  if (typeof name === 'string' && name !== '') return;
  throw new StageError('USAGE', "An IndexedDB database needs a name, such as 'notes'.");
}

/** A sentence about the database with this name. */
export function sentence(name: string, problem: string): string {
  return `The IndexedDB database ${JSON.stringify(name)} ${problem}`;
}

/** An error about the database with this name. */
export function failure(name: string, problem: string, cause?: unknown): BackRepoError {
  return new BackRepoError(sentence(name, problem), cause === undefined ? undefined : { cause });
}

/** What the browser threw, as an error that names the cause. Stagekit's own errors stay as they are. */
export function explained(name: string, error: unknown): StageError {
  if (error instanceof StageError) return error;
  const problems: Record<string, string> = {
    QuotaExceededError:
      "cannot be written, since the browser's storage is full. Nothing was stored.",
    SecurityError: 'cannot be used, since the browser does not let this page store data.',
    VersionError: 'was made by a later version of Stagekit, or by another program.',
  };
  return failure(name, problems[(error as Error | null)?.name ?? ''] ?? `failed: ${error}`, error);
}

/** The outcome of opening or deleting, or else an error that says `problem` once it has taken too long. */
export function inTime<T>(name: string, request: Promise<T>, problem: string): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(failure(name, problem)), PATIENCE_MS);
    request.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
