import type { ModelDescription } from '../../schema/fields/description.js';
import { FieldKey, type KeyPart } from '../../schema/keys.js';
import { FIRST_VALUE } from '../../schema/model-info.js';
import { describedField } from './described-fields.js';

/** The unique rules of a model that is known only by its description. */
export function describedUniques({ fields, unique = [] }: ModelDescription): FieldKey[] {
  const part = (name: string): KeyPart[] =>
    fields.flatMap((field, at) =>
      field.name === name ? { name, type: describedField(field), slot: FIRST_VALUE + at } : [],
    );
  return [
    ...fields.flatMap((one) => (one.unique ? new FieldKey(part(one.name), one.ignoreCase) : [])),
    ...unique.map((names) => new FieldKey(names.flatMap(part))),
  ];
}
