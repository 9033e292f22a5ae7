import {
  type Instance,
  type JsonObject,
  type ModelClass,
  model,
  SchemaError,
  t,
} from '@stagekit/core';
import { checkOf, type DraftField } from './draft-field.js';
import {
  type FieldBuilder,
  metaOf,
  namesIn,
  needsCheck,
  objectJson,
  typesOf,
} from './field-builder.js';
import type { SchemaNode } from './schema-node.js';
import type { Shape } from './shape.js';
import { type Fault, Link } from './validate.js';

/** A model class made at run time. `Values` types its fields, for the compiler only. */
export interface SchemaModel<Values = Record<string, unknown>>
  extends Pick<ModelClass, keyof ModelClass> {
  new (init?: Partial<Values> & { id?: string }): Values & Instance & { toJSON(): JsonObject };
}

/** The models that a `$ref` is a relation to, by their schemas. */
export type Targets = ReadonlyMap<SchemaNode, () => SchemaModel | undefined>;

const GENERATED_ID = /^[\da-f]{8}-[\da-f]{4}-7[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/;

/** The target of a property that is nothing but a `$ref` to one. */
function targetOf(shape: Shape, targets: Targets): (() => SchemaModel | undefined) | undefined {
  for (const part of shape.parts) {
    const target = targets.get(part);
    if (target || part.rules.properties || part.rules.required) return target;
  }
  return undefined;
}

function relationField(shape: Shape, required: boolean, targets: Targets): DraftField | undefined {
  const meta = metaOf(shape);
  const one = targetOf(shape, targets);
  if (one) {
    const type = required && !shape.accepts(null) ? t.ref(one) : t.ref(one).optional();
    const toJson = ({ id }: Instance): Link => new Link(id);
    return { type: meta ? type.meta(meta) : type, size: 1, toJson };
  }
  const isList = shape.type === 'array' && shape.all('prefixItems').length === 0;
  const many = isList && targetOf(shape.item(), targets);
  if (!many) return undefined;
  const toJson = (list: Instance[]): Link[] | null =>
    list.length > 0 || required ? list.map(({ id }) => new Link(id)) : null;
  return { type: meta ? t.refs(many).meta(meta) : t.refs(many), size: 1, toJson };
}

/** The `id` property is the instance's own id, which is always text and is made up if left out. */
function idField(shape: Shape, required: boolean): DraftField {
  const toJson = (id: string): unknown => {
    if (!required && GENERATED_ID.test(id) && !shape.accepts(id)) return null;
    return String(Number(id)) === id && !shape.accepts(id) ? Number(id) : id;
  };
  return { type: t.string(), size: 1, toJson };
}

function isPlainId(shape: Shape): boolean {
  return (
    shape.all('type').every((types) => types.includes('string')) &&
    !shape.hasRulesBesides(['minLength', 'maxLength']) &&
    (shape.least('minLength') ?? 0) <= 1 &&
    (shape.most('maxLength') ?? Infinity) >= 512
  );
}

/** The model for an object's schema. */
export function buildModel(
  name: string,
  shape: Shape,
  { builder, targets }: { builder: FieldBuilder; targets: Targets },
): SchemaModel {
  const { required } = shape;
  const names = namesIn(shape);
  const special = new Map<string, DraftField>();
  // The keys whose own rules no field type enforces.
  const unchecked: string[] = [];
  for (const key of names) {
    const part = shape.property(key);
    const field = (key === 'id' ? idField : relationField)(part, required.has(key), targets);
    if (field) special.set(key, field);
    const isList = field && part.type === 'array';
    if (key === 'id' ? !isPlainId(part) : isList && part.hasRulesBesides(['items'])) {
      unchecked.push(key);
    }
  }
  const plainNames = names.filter((key) => !special.has(key));
  const plain = builder.members(shape, plainNames);
  const members = new Map(
    names.map((key) => [key, (special.get(key) ?? plain.get(key)) as DraftField]),
  );
  const toJson = objectJson(shape, members);
  const someToJson = objectJson(
    shape,
    new Map([...members].filter(([k]) => unchecked.includes(k))),
  );
  const faultsOfSome = (instance: object): Fault[] =>
    Object.entries(someToJson(instance)).flatMap(([key, value]) =>
      shape
        .property(key)
        .faults(value)
        .map((fault) => ({ ...fault, path: [key, ...fault.path] })),
    );
  const faultsOf = needsCheck(shape, members)
    ? (instance: object): Fault[] => shape.faults(toJson(instance))
    : unchecked.length > 0 && faultsOfSome;
  const { id: _, ...fields } = typesOf(members);
  try {
    const check = faultsOf ? checkOf(faultsOf) : undefined;
    return model(name, fields, { check, meta: metaOf(shape) }) as unknown as SchemaModel;
  } catch (cause) {
    if (!(cause instanceof SchemaError)) throw cause;
    throw new SchemaError(`${shape.nodes[0]?.location} cannot be a model. ${cause.message}`, {
      cause,
    });
  }
}
