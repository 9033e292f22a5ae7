import { describe, type FieldDescription, type ModelClass } from '@stagekit/core';
import type { Models } from '../format.js';
import { reusesNames } from '../part-types.js';

/** A model's class beside its description. */
export interface KnownModel {
  /** The stored name. */
  readonly name: string;
  readonly modelClass: ModelClass;
  readonly fields: readonly FieldDescription[];
  /** Its `t.ref` and `t.refs` fields. */
  readonly relations: readonly FieldDescription[];
  readonly label: string | undefined;
  readonly renamedFrom: readonly string[];
  /** Whether a field has another's earlier name, so that values which fit may still be misread. */
  readonly reusesNames: boolean;
}

/** The models in their declared order. */
export function knownModels(models: Models): KnownModel[] {
  const classes = new Map(Object.values(models).map((model) => [model.modelName, model]));
  return describe(models).map(({ name, fields, label, renamedFrom = [] }) => ({
    name,
    modelClass: classes.get(name) as ModelClass,
    fields,
    relations: fields.filter(({ target }) => target !== undefined),
    label,
    renamedFrom,
    reusesNames: reusesNames({ kind: 'object', fields }),
  }));
}

/** The models by stored name, and by each earlier name that no model has now. */
export function modelsByName(models: Models): Map<string, KnownModel> {
  const known = knownModels(models);
  return new Map([
    ...known.flatMap((model) => model.renamedFrom.map((name) => [name, model] as const)),
    ...known.map((model) => [model.name, model] as const),
  ]);
}

/** Why a name in a backup is refused. */
export function unknownModel(name: unknown, models: Models): string {
  const names = Object.values(models).map(({ modelName }) => modelName);
  return (
    `${JSON.stringify(name)} is not among the stage's models (${names.join(', ')}). ` +
    'If it was renamed, give the model a renamedFrom'
  );
}
