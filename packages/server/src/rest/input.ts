import {
  type AnyField,
  type Issue,
  type Json,
  type JsonObject,
  type Stage,
  ValidationError,
} from '@stagekit/core';
import type { Permit } from '../guards/access.js';

const TIMESTAMPS = ['createdAt', 'updatedAt'];

export function isTimestamp({ model }: Permit, name: string): boolean {
  return model.description.timestamps === true && TIMESTAMPS.includes(name);
}

/**
 * The fields of a REST body in stored form, or a `ValidationError` with every issue. A field in
 * `wanted` that the body leaves out takes its default. Timestamps are the server's, and are ignored.
 */
export function valuesFrom(
  permit: Permit,
  body: JsonObject,
  wanted: readonly string[],
): Record<string, Json> {
  const { model, hidden } = permit;
  const values: [string, Json][] = [];
  const issues: Issue[] = [];
  for (const name of new Set([...Object.keys(body), ...wanted])) {
    if (name === 'id' || isTimestamp(permit, name)) continue;
    const given = Object.hasOwn(body, name) ? body[name] : undefined;
    const field = model.fields.get(name);
    if (!field || (hidden.has(name) && given !== undefined)) {
      issues.push({ path: name, message: 'is not a field' });
      continue;
    }
    const type = model.modelClass.fields[name] as AnyField;
    try {
      if (given === undefined) values.push([name, type.encode(undefined)]);
      // Clients write ISO dates in several ways, of which the stored form is only one.
      else if (field.kind === 'date' && given && typeof given === 'string')
        values.push([name, type.parse(given)]);
      else values.push([name, type.accept(given)]);
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
      for (const { path, message } of error.issues)
        issues.push({ path: path ? `${name}.${path}` : name, message });
    }
  }
  if (issues.length > 0) throw new ValidationError(model.name, issues);
  return Object.fromEntries(values);
}

/** Refuses refs to what does not exist, other than the instance itself. */
export function assertTargets({ model, call }: Permit, draft: Stage, values: JsonObject): void {
  const issues = model.description.fields.flatMap(({ name, target }): Issue[] => {
    if (!target) return [];
    const { modelClass } = call.service.model(target);
    const exists = (id: string): boolean =>
      (target === model.name && id === values.id) || draft.get(modelClass, id) !== undefined;
    const missing = ([values[name] ?? []].flat() as string[]).find((id) => !exists(id));
    if (missing === undefined) return [];
    return [{ path: name, message: `there is no ${target} ${JSON.stringify(missing)}` }];
  });
  if (issues.length > 0) throw new ValidationError(model.name, issues);
}
