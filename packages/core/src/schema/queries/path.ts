import { LimitError, SchemaError } from '../errors.js';
import type { AnyField } from '../fields/field-type.js';
import { json } from '../fields/json-value.js';
import { show } from '../fields/refusal.js';
import { ref } from '../fields/relations.js';
import { enumeration } from '../fields/text.js';
import type { Json } from '../json.js';
import { limits } from '../limits.js';
import { type Field, ID, infoOf, type ModelInfo } from '../model-info.js';
import { operandType, TEXT } from './operands.js';

/** One step of a path from a model to another: along a ref, or back along one, as an inverse goes. */
export interface Hop {
  readonly from: ModelInfo;
  readonly to: ModelInfo;
  /** The name that the step has on `from`. */
  readonly name: string;
  /** The ref that joins them. It is a field of `to` if the hop goes backward. */
  readonly field: Field;
  readonly isBackward: boolean;
  /** The one place of a `t.refs` to follow, if not all. */
  readonly at?: number;
}

const ID_FIELD: Field = {
  name: 'id',
  type: TEXT,
  slot: ID,
  target: undefined,
  many: false,
  isPlain: true,
};

const isIndex = (segment: string): boolean => /^(0|[1-9]\d*)$/.test(segment);

/** The step that a relation or an inverse of this name takes. */
export function hopNamed(from: ModelInfo, name: string): Hop | undefined {
  const { codec } = Object.hasOwn(from.types, name) ? (from.types[name] as AnyField) : TEXT;
  if (!codec.relation) return undefined;
  const to = infoOf(codec.relation.target());
  const { of } = codec.describe();
  const field = (of === undefined ? from.byName.get(name) : to.byName.get(of)) as Field;
  return { from, to, name, field, isBackward: of !== undefined };
}

/** Whether a hop can lead to several instances. */
function fansOut({ isBackward, field, at }: Hop): boolean {
  return isBackward || (field.many && at === undefined);
}

/** The types that one more segment can lead to inside a value. */
function typesAfter({ codec }: AnyField, segment: string): AnyField[] {
  const { kind, tag = '', variants = {}, fields = [], items = [] } = codec.describe();
  const at = (sample: Json, keys: readonly (string | number)[]): AnyField[] =>
    keys.flatMap((key) =>
      segment === '*' || segment === String(key) ? (codec.parts?.typeAt(sample, key) ?? []) : [],
    );
  const names = (list: readonly { name: string }[]): string[] => list.map(({ name }) => name);
  if (kind === 'set') return segment === '*' ? [codec.member as AnyField] : [];
  if (kind === 'json' || kind === 'map') return at([], [segment]);
  if (kind === 'array' || kind === 'refs') return at([], [isIndex(segment) ? segment : '*']);
  if (kind === 'tuple') return at([], [...items.keys()]);
  if (kind === 'object') return at({}, names(fields));
  return Object.entries(variants).flatMap(([name, own]) =>
    at({ [tag]: name }, [tag, ...names(own)]),
  );
}

/** One type for values of any of these, as a key has that several variants of a union share. */
function commonType(types: readonly AnyField[]): AnyField {
  const [first] = types as [AnyField];
  if (types.every((type) => operandType(type) === operandType(first))) return first;
  const described = types.map(({ codec }) => codec.describe());
  return described.every(({ values }) => values)
    ? enumeration(described.flatMap(({ values }) => values ?? []))
    : json();
}

/** Where a condition, an order or `pluck` finds its values: over some hops, in a field, or inside it. */
export class Path {
  readonly hops: Hop[] = [];
  /** The model at the end of the hops, and its field. */
  readonly model: ModelInfo;
  readonly field: Field;
  /** The segments inside the field's value. */
  readonly inner: string[] = [];
  readonly type: AnyField;
  /** Whether it has a `*`, and so any number of values. Otherwise it has one, which may be absent. */
  readonly isMany: boolean;

  constructor(
    root: ModelInfo,
    readonly text: string,
  ) {
    if (typeof text !== 'string') throw new SchemaError(`A path is text, not ${show(text)}.`);
    const rest = text.split('.', limits.conditionDepth + 1);
    if (rest.length > limits.conditionDepth) {
      throw new LimitError(
        `The path ${show(text)} has more than ${limits.conditionDepth} parts. Raise limits.conditionDepth if it is real.`,
      );
    }
    this.isMany = rest.includes('*');
    let [model, type]: [ModelInfo, AnyField | undefined] = [root, undefined];
    for (let hop = hopNamed(model, rest[0] ?? ''); hop; hop = hopNamed(model, rest[0] ?? '')) {
      const isList = hop.isBackward || hop.field.many;
      const [item = '', length] = isList ? [rest[1], 2] : ['*', 1];
      const beyond = rest.slice(length).join('.');
      if (item !== '*' && (hop.isBackward || !isIndex(item))) {
        if (!hop.isBackward && rest.length === 1) break;
        const meant = [hop.name, '*', ...rest.slice(isIndex(item) ? 2 : 1)].join('.');
        throw new SchemaError(
          `${model.name}.${hop.name} is a list. For any item, write "${meant}".`,
        );
      }
      // A ref holds the id itself, so its target need not be reached.
      if (!hop.isBackward && (rest.length === length || beyond === 'id')) {
        if (rest.splice(length).length > 0) type = TEXT;
        break;
      }
      this.hops.push(item === '*' ? hop : { ...hop, at: Number(item) });
      rest.splice(0, length);
      if (rest.length === 0) {
        type = ref(model.types[hop.name]?.codec.relation?.target as () => unknown);
        rest.push('id');
      }
      model = hop.to;
    }
    const [name = '', ...inner] = rest;
    this.model = model;
    this.field = fieldNamed(model, name);
    let types = [this.field.type];
    for (const segment of inner) {
      types = types.flatMap((from) => typesAfter(from, segment));
      if (types.length === 0) {
        const parent = [model.name, name, ...this.inner].join('.');
        throw new SchemaError(`${parent} has no part "${segment}", so "${text}" leads nowhere.`);
      }
      this.inner.push(segment);
    }
    this.type = type ?? commonType(types);
  }

  /** The values inside a stored value of the field. */
  valuesIn(stored: Json): Json[] {
    let found: (readonly [AnyField | undefined, Json])[] = [[this.field.type, stored]];
    for (const segment of this.inner)
      found = found.flatMap(([type, value]) => partsAt(type, value, segment));
    return found.map(([, value]) => value);
  }

  /** Whether, when the hop at this depth leads nowhere, there is no value, and not an absent one. */
  endsEmpty(depth: number): boolean {
    return this.hops.slice(depth).some(fansOut) || this.inner.includes('*');
  }
}

/** The model at some depth of a path, and the slots of its rows that the path reads. */
export function stopAt(path: Path, depth: number): { model: ModelInfo; slots: number[] } {
  const [before, after] = [path.hops[depth - 1], path.hops[depth]];
  const slots = before?.isBackward ? [before.field.slot] : [];
  if (!after?.isBackward) slots.push((after ?? path).field.slot);
  return { model: after?.from ?? path.model, slots };
}

function partsAt(
  type: AnyField | undefined,
  stored: Json,
  segment: string,
): (readonly [AnyField | undefined, Json])[] {
  const { parts, member } = (typeof stored === 'object' && stored !== null && type?.codec) || {};
  if (segment === '*') {
    if (!parts) return member ? (stored as Json[]).map((item) => [member, item]) : [];
    return Array.from(parts.entries(stored), ([key, part]) => [parts.typeAt(stored, key), part]);
  }
  // The keys of a map need not be text.
  const part = member
    ? [...(parts?.entries(stored) ?? [])].find(([key]) => String(key) === segment)?.[1]
    : (!Array.isArray(stored) || isIndex(segment) ? parts : undefined)?.get(stored, segment);
  return [part === undefined ? [undefined, null] : [parts?.typeAt(stored, segment), part]];
}

function fieldNamed(model: ModelInfo, name: string): Field {
  const field = name === 'id' ? ID_FIELD : model.byName.get(name);
  if (field) return field;
  const known = ['id', ...model.byName.keys()].join(', ');
  throw new SchemaError(`${model.name} has no stored field "${name}". Its fields are ${known}.`);
}
