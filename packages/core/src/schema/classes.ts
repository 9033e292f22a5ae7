// What a program's class adds to a model must not hide the model, nor be hidden by it.

import { SchemaError } from './errors.js';
import { INFO, infoOf } from './model-info.js';
import type { ModelClass } from './model-types.js';

const sound = new WeakSet<object>();

/** Refuses a class with a member that a field would hide, or that hides the model's own statics. */
export function checkMembers(modelClass: ModelClass): void {
  if (sound.has(modelClass)) return;
  const { name, fields } = infoOf(modelClass);
  for (let at = modelClass; !Object.hasOwn(at, INFO); at = Object.getPrototypeOf(at)) {
    const hidden = ['id', ...fields.map((field) => field.name)].find((key) =>
      Object.hasOwn(at.prototype, key),
    );
    if (hidden) {
      throw new SchemaError(
        `The class ${at.name} has a method or accessor "${hidden}", which the field ` +
          `${name}.${hidden} would hide. Give one of them another name.`,
      );
    }
    const replaced = ['modelName', 'fields'].find((key) => Object.hasOwn(at, key));
    if (replaced) {
      throw new SchemaError(
        `The class ${at.name} has a static "${replaced}", which only model() can set. Take it out.`,
      );
    }
  }
  sound.add(modelClass);
}

/** The error for a class that shares its model with the one that a stage was opened with. */
export function otherClass(given: { readonly name: string }, loadedAs: ModelClass): SchemaError {
  return new SchemaError(
    `This stage loads every ${loadedAs.modelName} as the class ${loadedAs.name}, and ${given.name} ` +
      'is another. A subclass is not stored: give it a model of its own, or open the stage with ' +
      'it. If a hot reload declared the class twice, open the stage again.',
  );
}
