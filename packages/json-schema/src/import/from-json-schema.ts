import { SchemaError } from '@stagekit/core';
import { type Place, placeAt } from './documents.js';
import { FieldBuilder, namesIn } from './field-builder.js';
import { buildModel, type SchemaModel } from './model-builder.js';
import { checkedOptions, type FromJsonSchemaOptions } from './options.js';
import { isObject, type SchemaNode } from './schema-node.js';
import { SchemaReader } from './schema-reader.js';
import { Shape } from './shape.js';

const DESCRIBES_ROOT = ['properties', '$ref', 'allOf', 'anyOf', 'oneOf', 'if', 'items'];

function definitionsOf(root: Place): Map<string, Place> {
  const holders = [['definitions'], ['$defs'], ['components', 'schemas']].map((keys) =>
    keys.reduce(placeAt, root),
  );
  return new Map(
    holders.flatMap((holder) =>
      Object.keys(holder.value ?? {}).map((name) => [name, placeAt(holder, name)] as const),
    ),
  );
}

/** "Purchase order" and "https://example.com/purchase-order.schema.json" give PurchaseOrder. */
function rootName({ title, $ref, $id, id }: Record<string, unknown>): string {
  const file = [$ref, $id, id].find((address) => typeof address === 'string');
  const source = typeof title === 'string' ? title : file?.split('/').at(-1)?.split('.')[0];
  const words = source?.match(/\p{L}[\p{L}\p{M}\p{N}_]*/gu) ?? ['Root'];
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
}

function canBeModel(shape: Shape): boolean {
  return shape.all('type').every((types) => types.includes('object')) && namesIn(shape).length > 0;
}

/**
 * Makes models from a JSON Schema of draft 4 to 2020-12, by name and ready for `Stage.open`: one
 * for the root, or one for each definition where the root describes nothing. A keyword that cannot
 * be enforced is refused with a `SchemaError`. `Values` may type each model's fields.
 */
export function fromJsonSchema<Values = Record<string, Record<string, unknown>>>(
  schema: object,
  options: FromJsonSchemaOptions = {},
): { [Name in keyof Values]: SchemaModel<Values[Name]> } {
  if (!isObject(schema)) {
    throw new SchemaError('fromJsonSchema takes a schema object. Give JSON text to JSON.parse.');
  }
  const checked = checkedOptions(options);
  const { name = rootName(schema), relations = [] } = checked;
  const reader = new SchemaReader(schema, checked);
  const { root } = reader.documents;
  const definitions = definitionsOf(root);
  const hasRoot = definitions.size === 0 || DESCRIBES_ROOT.some((keyword) => keyword in schema);
  if (!hasRoot && checked.name !== undefined) {
    throw new SchemaError(
      "The option name is for the root's model, but the root describes nothing, so each " +
        'definition makes a model of its own name. Leave the option out, or give the root a "$ref".',
    );
  }
  const places = hasRoot ? new Map([[name, root]]) : new Map(definitions);
  for (const related of relations) {
    const place = definitions.get(related) ?? places.get(related);
    if (!place) {
      const known = [...new Set([...places.keys(), ...definitions.keys()])].join(', ');
      throw new SchemaError(`The relation "${related}" is not in the schema, which has ${known}.`);
    }
    const isRoot = places.get(related) === root && place !== root;
    const isAlias = typeof schema.$ref === 'string' && schema.$ref === place.location;
    if (isRoot && !isAlias) {
      throw new SchemaError(`The root and a definition are both "${related}". Pass another name.`);
    }
    places.set(related, place);
  }

  const nodes = reader.read([...places.values()]);
  const shapes = [...places.keys()].map(
    (key, at) => [key, new Shape([nodes[at] as SchemaNode])] as const,
  );
  const models = new Map<string, SchemaModel>();
  const targets = new Map<SchemaNode, () => SchemaModel | undefined>();
  for (const [key, shape] of shapes) {
    if (relations.includes(key)) targets.set(shape.nodes[0] as SchemaNode, () => models.get(key));
  }
  const builder = new FieldBuilder(reader);
  for (const [key, shape] of shapes) {
    if (canBeModel(shape)) models.set(key, buildModel(key, shape, { builder, targets }));
    else if (hasRoot || relations.includes(key)) {
      throw new SchemaError(
        `${shape.nodes[0]?.location} cannot be a model, as it is not an object with "properties". ` +
          'Make it a property of one.',
      );
    }
  }
  reader.throwProblems();
  if (models.size === 0) throw new SchemaError('The schema defines no object with "properties".');
  return Object.fromEntries(models) as never;
}
