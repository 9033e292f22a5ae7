// biome-ignore-all lint/complexity/noArguments: surplus arguments are refused, and have no place in a signature

import { takesAtMost } from './arguments.js';
import { declaredTwice, refuseOtherCopy } from './brand.js';
import { checkMembers } from './classes.js';
import { SchemaError, ValidationError } from './errors.js';
import type { ModelDescription } from './fields/description.js';
import { canBeCleared, findInfo, infoOf, type ModelInfo, onDeleteOf } from './model-info.js';
import type { ModelClass } from './model-types.js';

/** The model classes in an object, module or array, by export name, checked as a whole. */
export function collectModels(models: object): Record<string, ModelClass> {
  const found = new Map<string, [exportName: string, ModelClass]>();
  for (const [key, value] of Object.entries(models ?? {})) {
    const info = findInfo(value);
    if (!info) {
      if (typeof value === 'function') refuseOtherCopy(value);
      continue;
    }
    checkMembers(value);
    const earlier = found.get(info.name);
    if (earlier && earlier[1] !== value) {
      throw new SchemaError(`${earlier[0]} and ${key} both have the stored name "${info.name}".`);
    }
    if (!earlier || earlier[0] === 'default') {
      found.set(info.name, [Array.isArray(models) ? value.name : key, value]);
    }
  }
  if (found.size === 0) {
    throw new SchemaError('No models were given. Pass an object or module of model classes.');
  }
  const infos = new Set([...found.values()].map(([, modelClass]) => infoOf(modelClass)));
  for (const info of infos) checkModel(info, infos);
  const byClass = Object.fromEntries(found.values());
  if (Object.keys(byClass).length === found.size) return byClass;
  // Classes in an array may share a name, as those from one factory do. Stored names never do.
  return Object.fromEntries([...found].map(([name, [, modelClass]]) => [name, modelClass]));
}

function checkModel(model: ModelInfo, all: ReadonlySet<ModelInfo>): void {
  for (const [name, type] of Object.entries(model.types)) {
    const where = `${model.name}.${name}`;
    const thunk = type.codec.relation?.target;
    const target = thunk && findInfo(thunk());
    if (thunk && !(target && all.has(target))) {
      refuseOtherCopy(thunk());
      if ([...all].some((given) => given.name === target?.name)) {
        throw declaredTwice(target?.name as string);
      }
      const what = target?.name ?? 'something';
      throw new SchemaError(`${where} refers to ${what}, which is not among the models given.`);
    }
    const field = model.byName.get(name);
    if (field?.target && onDeleteOf(field) === 'clear' && !canBeCleared(field)) {
      throw new SchemaError(`${where} is required, so it cannot be cleared. Add .optional().`);
    }
    try {
      const { of } = type.describe();
      if (of !== undefined && findInfo(target?.byName.get(of)?.target?.()) !== model) {
        throw new SchemaError(`${where} mirrors ${target?.name}.${of}, which is not a ref to it.`);
      }
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
      throw new SchemaError(`The default of ${where} is refused. ${error.message}`);
    }
  }
}

/** The metadata of an object or module of models, as plain data. */
export function describe<Models extends object>(
  models: Models & { readonly modelName?: never },
): ModelDescription[];
/** The metadata of one model. The models that it refers to need not be given. */
export function describe(model: ModelClass): ModelDescription;
export function describe(models: object): ModelDescription | ModelDescription[] {
  takesAtMost('describe', 1, arguments);
  return (
    findInfo(models)?.describe() ??
    Object.values(collectModels(models)).map((modelClass) => infoOf(modelClass).describe())
  );
}
