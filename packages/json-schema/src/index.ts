export { type ToJsonSchemaOptions, toJsonSchema } from './export/to-json-schema.js';
export { fromJsonSchema } from './import/from-json-schema.js';
export type { SchemaModel } from './import/model-builder.js';
export type { FromJsonSchemaOptions } from './import/options.js';
export type { JsonSchema } from './json-schema.js';
