import { type Issue, type Subject, ValidationError } from '../errors.js';

/** Thrown inside validation, and turned into a `ValidationError` once the subject is known. */
export class Refusal {
  constructor(readonly issues: readonly Issue[]) {}
}

export function refuse(message: string): never {
  throw new Refusal([{ path: '', message }]);
}

export function expected(what: string, value: unknown): never {
  refuse(`expected ${what}, got ${show(value)}`);
}

/** The issues of a caught refusal, placed under `key`. Any other error is thrown again. */
export function issuesUnder(key: string | number, error: unknown): Issue[] {
  if (!(error instanceof Refusal)) throw error;
  return error.issues.map(({ path, message }) => ({
    path: key === '' || path === '' ? `${key}${path}` : `${key}.${path}`,
    message,
  }));
}

export function invalid(subject: Subject, path: string, error: unknown): ValidationError {
  return new ValidationError(subject, issuesUnder(path, error));
}

/** Maps over the parts of a container, and refuses with the issues of all that fail. */
export function mapParts<A, B>(
  parts: readonly A[],
  convert: (part: A, index: number) => B,
  keyOf?: (part: A) => string,
): B[] {
  const results: B[] = new Array(parts.length);
  const issues: Issue[] = [];
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index] as A;
    try {
      results[index] = convert(part, index);
    } catch (error) {
      for (const issue of issuesUnder(keyOf ? keyOf(part) : index, error)) issues.push(issue);
    }
  }
  if (issues.length > 0) throw new Refusal(issues);
  return results;
}

/** A short account of a value, for messages. */
export function show(value: unknown): string {
  if (typeof value === 'string') {
    return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  }
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return 'an array';
  const name: unknown = Object.getPrototypeOf(value)?.constructor?.name;
  return name && name !== 'Object' ? `an instance of ${name}` : 'an object';
}
