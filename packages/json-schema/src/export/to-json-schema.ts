import { describe, type ModelClass, type ModelDescription, SchemaError } from '@stagekit/core';
import type { JsonSchema } from '../json-schema.js';
import { badOption, optionsOf } from '../options.js';
import { annotations, idSchema, present, typeSchema } from './type-schema.js';

/** Options of `toJsonSchema`. */
export interface ToJsonSchemaOptions {
  /**
   * `'input'`, the default, describes what `fromStored` accepts, where the id and the optional and
   * defaulted fields may be left out. `'output'` describes what `JSON.stringify` gives, which has
   * them all.
   */
  readonly io?: 'input' | 'output';
}

/**
 * The JSON Schema (draft 2020-12) of an instance's JSON form, from a model or its description. It
 * has no `$ref` or `$id`, so it can be placed anywhere in an OpenAPI 3.1 document.
 */
export function toJsonSchema(
  model: ModelClass | ModelDescription,
  options: ToJsonSchemaOptions = {},
): JsonSchema {
  const { io = 'input' } = optionsOf('toJsonSchema', options, ['io']);
  if (io !== 'input' && io !== 'output')
    throw badOption('toJsonSchema', 'io', "'input' or 'output'");
  const description = typeof model === 'function' ? describe(model) : model;
  if (!Array.isArray(description?.fields)) {
    throw new SchemaError('toJsonSchema takes one model class. Call it once for each model.');
  }
  const { name, fields, meta, checked, unique = [] }: ModelDescription = description;
  const unstated = [
    ...unique.map(
      (names) => `The model also checks that ${names.join(' and ')} are unique together.`,
    ),
    ...(checked ? ['The model also has a check across fields.'] : []),
  ];
  const required =
    io === 'output'
      ? [{ name: 'id' }, ...fields]
      : fields.filter((field) => !field.optional && !field.hasDefault);
  return present({
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title: name,
    ...annotations(meta),
    type: 'object',
    properties: {
      id: idSchema(),
      ...Object.fromEntries(fields.map((field) => [field.name, typeSchema(field)])),
    },
    required: required.map((field) => field.name),
    additionalProperties: false,
    $comment: unstated.join(' ') || undefined,
  });
}
