import type { Json } from '@stagekit/core';

/** The words of `errorMessage`, as ajv-errors defines it. */
export interface Messages {
  /** By keyword. `_` stands for every other fault of the value or inside it. */
  readonly keywords: ReadonlyMap<string, string>;
  /** For a missing property, by its name. */
  readonly required: ReadonlyMap<string, string>;
  /** For any fault of a property or item, by its name or index. */
  readonly parts: ReadonlyMap<string, string>;
}

/** The keywords that refuse values, in their 2020-12 spelling whatever the draft. */
export interface Rules {
  type?: readonly string[];
  enum?: readonly Json[];
  const?: Json;
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  multipleOf?: number;
  minLength?: number;
  maxLength?: number;
  pattern?: RegExp;
  format?: { readonly name: string; readonly accepts: (value: unknown) => boolean };
  prefixItems?: readonly SchemaNode[];
  items?: SchemaNode;
  unevaluatedItems?: SchemaNode;
  contains?: SchemaNode;
  minContains?: number;
  maxContains?: number;
  minItems?: number;
  maxItems?: number;
  uniqueItems?: true;
  properties?: ReadonlyMap<string, SchemaNode>;
  patternProperties?: ReadonlyMap<RegExp, SchemaNode>;
  additionalProperties?: SchemaNode;
  unevaluatedProperties?: SchemaNode;
  propertyNames?: SchemaNode;
  required?: readonly string[];
  dependentRequired?: ReadonlyMap<string, readonly string[]>;
  dependentSchemas?: ReadonlyMap<string, SchemaNode>;
  minProperties?: number;
  maxProperties?: number;
  $ref?: SchemaNode;
  allOf?: readonly SchemaNode[];
  anyOf?: readonly SchemaNode[];
  oneOf?: readonly SchemaNode[];
  not?: SchemaNode;
  if?: SchemaNode;
  then?: SchemaNode;
  else?: SchemaNode;
  /** The schema `false`. */
  never?: true;
}

/** A schema or subschema with its `$ref` resolved, so nodes can form cycles. */
export interface SchemaNode {
  /** Its document's address, which is empty for the root document, and a JSON Pointer. */
  readonly location: string;
  readonly rules: Rules;
  readonly notes: { title?: string; description?: string; default?: Json; messages?: Messages };
}

/** The subschemas that say what the value itself must or may be. */
export function branchesOf({ rules }: SchemaNode): SchemaNode[] {
  const { $ref, allOf, anyOf, oneOf, dependentSchemas } = rules;
  return [
    $ref,
    allOf,
    anyOf,
    oneOf,
    rules.then,
    rules.else,
    [...(dependentSchemas?.values() ?? [])],
  ]
    .flat()
    .filter((node) => node !== undefined);
}

/** Whether a value is a JSON object. */
export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
