// What one field makes of a value that `M.from` would convert.
import { type AnyField, type Issue, type Json, ValidationError } from '@stagekit/core';

/** The stored form of a loose value, or `undefined` if the field refuses it. */
export function parsed(type: AnyField, loose: unknown): Json | undefined {
  try {
    return type.parse(loose);
  } catch (error) {
    if (error instanceof ValidationError) return undefined;
    throw error;
  }
}

/** Why the field refuses a loose value, with paths that start at `name`. */
export function issuesOf(type: AnyField, name: string, loose: unknown): readonly Issue[] {
  try {
    type.parse(loose);
    return [];
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    return error.issues.map(({ path, message }) => ({
      path: path ? `${name}.${path}` : name,
      message,
    }));
  }
}

/** A loose value as it can be assigned. Refs must have been looked up already. */
export function strict(type: AnyField, loose: unknown): unknown {
  return type.describe().target ? loose : type.decode(type.parse(loose));
}
