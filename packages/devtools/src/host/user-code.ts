// The page has descriptions of the models. What needs their functions is asked of these.
import { describe, FormatError, type Json, type ModelClass, type Stage } from '@stagekit/core';
import type { Candidate, Finding } from '../shared/protocol.js';

function modelNamed(stage: Stage, name: unknown): ModelClass {
  const found = Object.values(stage.models).find(({ modelName }) => modelName === name);
  if (found) return found;
  throw new FormatError(`There is no model ${JSON.stringify(name)}. Reload the page.`);
}

/** The stored form of each default of a model, made afresh. */
export function defaultsOf(stage: Stage, name: unknown): Record<string, Json> {
  const fields = Object.entries(modelNamed(stage, name).fields);
  const defaulted = fields.filter(([, type]) => type.describe().hasDefault);
  return Object.fromEntries(defaulted.map(([field, type]) => [field, type.encode(undefined)]));
}

/** What the checks and codecs of the real models refuse in these instances. */
export function findingsIn(stage: Stage, candidates: readonly Candidate[]): Finding[] {
  if (!Array.isArray(candidates)) throw new FormatError('Send a list of instances to check.');
  return candidates.flatMap(({ model, id, values }: Candidate) => {
    const modelClass = modelNamed(stage, model);
    const loose: Record<string, unknown> = { ...values, id };
    // A model's own check runs only when the instances that it refers to are at hand.
    for (const { name, target } of describe(modelClass).fields) {
      if (!target) continue;
      const find = (ref: unknown): unknown =>
        (typeof ref === 'string' && stage.get(modelNamed(stage, target), ref)) || ref;
      const value = loose[name];
      loose[name] = Array.isArray(value) ? value.map(find) : find(value);
    }
    return modelClass.validate(loose).map((issue) => ({ model, id, ...issue }));
  });
}
