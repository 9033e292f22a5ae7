import { type AnyField, type Meta, t, ValidationError } from '@stagekit/core';
import { checked, type DraftField, jsonOf } from './draft-field.js';
import { scalarField } from './scalar-fields.js';
import { branchesOf, type SchemaNode } from './schema-node.js';
import type { SchemaReader } from './schema-reader.js';
import { Shape } from './shape.js';

/** Past these, a value is held as checked JSON, since `$ref` can unfold without bound. */
const DEEPEST = 24;
const LARGEST = 2000;

type Members = ReadonlyMap<string, DraftField>;

const sizeOf = (fields: Iterable<DraftField>): number =>
  [...fields].reduce((sum, { size }) => sum + size, 1);

export const typesOf = (members: Members): Record<string, AnyField> =>
  Object.fromEntries([...members].map(([name, { type }]) => [name, type]));

export function metaOf(shape: Shape): Meta | undefined {
  const label = shape.note('title');
  const help = shape.note('description');
  return label || help ? { ...(label && { label }), ...(help && { help }) } : undefined;
}

/** An object as the schema sees it: a field that is null is left out, unless it is required. */
export function objectJson(shape: Shape, members: Members): (value: object) => object {
  const { required } = shape;
  return (value) => {
    const entries = [...members].map(
      ([name, field]) => [name, jsonOf(field, Reflect.get(value, name))] as const,
    );
    return Object.fromEntries(entries.filter(([key, part]) => part !== null || required.has(key)));
  };
}

/** Whether an object with just these fields can still break a rule of its shape. */
export function needsCheck(shape: Shape, members: Members): boolean {
  const shutsOut = ({ rules }: SchemaNode): boolean =>
    rules.additionalProperties !== undefined &&
    [...members.keys()].some((name) => !rules.properties?.has(name));
  return (
    shape.hasRulesBesides(['properties', 'required', 'additionalProperties']) ||
    shape.parts.some(shutsOut) ||
    [...members.values()].some((field) => field.leaksNull)
  );
}

/** Every property that a shape names, also in its choices and conditions. */
export function namesIn(shape: Shape): string[] {
  const nodes = new Set(shape.parts);
  for (const node of nodes) for (const branch of branchesOf(node)) nodes.add(branch);
  const names = [...nodes].flatMap(({ rules }) => [
    ...(rules.properties?.keys() ?? []),
    ...(rules.required ?? []),
    ...[...(rules.dependentRequired ?? [])].flat(2),
  ]);
  return [...new Set(names)];
}

/** Whether a shape lists the properties of an object, and invites no others. */
function isRecord(shape: Shape): boolean {
  const extras = [...shape.all('additionalProperties'), ...shape.all('unevaluatedProperties')];
  const { length } = shape.propertyNames;
  return (
    shape.type === 'object' &&
    (length > 0 || extras.length > 0) &&
    extras.every(({ rules }) => rules.never) &&
    shape.all('patternProperties').length === 0 &&
    namesIn(shape).length === length
  );
}

/** Chooses the field type for each shape: the narrowest that can hold its values. */
export class FieldBuilder {
  readonly #built = new Map<string, DraftField>();
  readonly #open: SchemaNode[][] = [];

  constructor(private readonly reader: SchemaReader) {}

  /** The fields for these properties of an object. */
  members(shape: Shape, names: readonly string[]): Map<string, DraftField> {
    const { required } = shape;
    const member = (name: string): DraftField =>
      this.#member(shape.property(name), required.has(name), shape.missing(name));
    return this.#inside(shape, () => new Map(names.map((name) => [name, member(name)])));
  }

  #inside<T>(shape: Shape, build: () => T): T {
    this.#open.push([...shape.parts]);
    const result = build();
    this.#open.pop();
    return result;
  }

  #member(shape: Shape, required: boolean, missing: string | undefined): DraftField {
    const field = this.#present(shape);
    const fallback = shape.note('default');
    const nullable = shape.accepts(null);
    const absent = !required && (fallback ?? null) === null;
    const meta = metaOf(shape);
    let type = absent || (nullable && !field.isJson) ? field.type.optional() : field.type;
    if (meta) type = type.meta(meta);
    if (fallback !== undefined) type = this.#withDefault(type, shape);
    if (missing !== undefined || shape.fallback !== undefined || shape.note('messages')) {
      type = type.message((value) =>
        value === undefined || value === null
          ? missing
          : shape.faults(value).find(({ path, custom }) => custom && path.length === 0)?.message,
      );
    }
    return { ...field, type, leaksNull: field.isJson && required && !nullable };
  }

  #withDefault(type: AnyField, shape: Shape): AnyField {
    try {
      return type.default(type.decode(type.parse(shape.note('default'))));
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
      const node = shape.parts.find(({ notes }) => 'default' in notes) as SchemaNode;
      const reasons = error.issues.map(({ path, message }) => `${path} ${message}`.trim());
      this.reader.report(node, 'default', `breaks its own schema: ${reasons[0]}`);
      return type;
    }
  }

  /** The field for a value that is there and is not null. */
  #present(shape: Shape): DraftField {
    const key = JSON.stringify([shape.inherited, shape.nodes.map((node) => node.location)]);
    let field = this.#built.get(key) ?? scalarField(shape) ?? this.#container(shape);
    if (!field || field.size > LARGEST) {
      const json: DraftField = { type: t.json(), size: 1, isJson: true };
      const isFree = shape.all('type').length === 0 && !shape.hasRulesBesides([]);
      field = isFree ? json : checked(json, shape);
    }
    this.#built.set(key, field);
    return field;
  }

  #container(shape: Shape): DraftField | undefined {
    const holders = shape.parts.filter(({ rules }) => rules.properties ?? rules.items);
    const recurs = this.#open.some((parts) => holders.every((node) => parts.includes(node)));
    if ((holders.length > 0 && recurs) || this.#open.length > DEEPEST) return undefined;
    if (shape.type === 'array') return this.#inside(shape, () => this.#list(shape));
    return this.#union(shape) ?? (isRecord(shape) ? this.#object(shape) : undefined);
  }

  #object(shape: Shape): DraftField {
    const members = this.members(shape, shape.propertyNames);
    const type = t.object(typesOf(members));
    const field = { type, size: sizeOf(members.values()), toJson: objectJson(shape, members) };
    return needsCheck(shape, members) ? checked(field, shape) : field;
  }

  /** Objects that a required property with a fixed text tells apart. */
  #union(shape: Shape): DraftField | undefined {
    const lists = [...shape.all('oneOf'), ...shape.all('anyOf')];
    const choices = lists.find((list) => list.every(({ rules }) => rules.type?.join() !== 'null'));
    const variants = (choices ?? []).map((node) => new Shape([node], shape.fallback));
    if (variants.length < 2 || !variants.every(isRecord)) return undefined;
    if (shape.propertyNames.length > 0) return undefined;
    const tagOf = (variant: Shape, name: string): string | undefined => {
      const [only, other] = (variant.required.has(name) && variant.property(name).choices) || [];
      return typeof only === 'string' && other === undefined ? only : undefined;
    };
    const tag = variants[0]?.propertyNames.find((name) => {
      const tags = new Set(variants.map((variant) => tagOf(variant, name)));
      return tags.size === variants.length && !tags.has(undefined);
    });
    if (tag === undefined) return undefined;
    const cases = variants.map((variant) => {
      const members = this.#inside(shape, () => this.members(variant, variant.propertyNames));
      const { [tag]: _, ...types } = typesOf(members);
      return { name: tagOf(variant, tag), members, types, toJson: objectJson(variant, members) };
    });
    const field: DraftField = {
      type: t.union(tag, Object.fromEntries(cases.map(({ name, types }) => [name, types]))),
      size: sizeOf(cases.flatMap(({ members }) => [...members.values()])),
      toJson: (value: object) =>
        cases.find(({ name }) => name === Reflect.get(value, tag))?.toJson(value),
    };
    return checked(field, shape);
  }

  #list(shape: Shape): DraftField | undefined {
    const minLength = shape.least('minItems');
    const maxLength = shape.most('maxItems');
    const length = shape.all('prefixItems').reduce((most, list) => Math.max(most, list.length), 0);
    const isClosed = maxLength === length || shape.item().all('never').length > 0;
    if (length > 0 && !(minLength === length && isClosed)) return undefined;
    const shapes = length > 0 ? Array.from({ length }, (_, at) => shape.item(at)) : [shape.item()];
    const items = shapes.map((item) => this.#member(item, true, item.fallback));
    const types = items.map((item) => item.type);
    // An array method reports a wrong length in the usual words, so the check has to do it.
    const isWorded = shape.fallback !== undefined || shape.note('messages') !== undefined;
    const field: DraftField = {
      type:
        length > 0
          ? t.tuple(types)
          : t.array(types[0] as AnyField, isWorded ? {} : { minLength, maxLength }),
      size: sizeOf(items),
      toJson: (list: unknown[]) => list.map((item, at) => jsonOf(items[at] ?? items[0], item)),
    };
    const isExact =
      !isWorded &&
      (length === 0 || (maxLength ?? length) >= length) &&
      !items.some((item) => item.leaksNull) &&
      !shape.hasRulesBesides(['items', 'prefixItems', 'minItems', 'maxItems']);
    return isExact ? field : checked(field, shape);
  }
}
