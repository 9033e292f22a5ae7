export { type ToJsonSchemaOptions, toJsonSchema } from './export/to-json-schema.js';
export type { JsonSchema } from './json-schema.js';
