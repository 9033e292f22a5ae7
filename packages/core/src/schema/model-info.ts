import { refuseOtherCopy } from './brand.js';
import { SchemaError } from './errors.js';
import type { Check } from './fields/check.js';
import type { ModelDescription, OnDelete } from './fields/description.js';
import { type AnyField, asField, type Fields } from './fields/field-type.js';
import { show } from './fields/refusal.js';
import { date } from './fields/time.js';
import { isPlainObject, type JsonObject } from './json.js';
import { FieldKey } from './keys.js';
import type { Instance, ModelClass, ModelOptions } from './model-types.js';

/** A stored field, and where rows keep it. */
export interface Field {
  readonly name: string;
  readonly type: AnyField;
  readonly slot: number;
  /** Set for `t.ref` and `t.refs`. */
  readonly target: (() => ModelClass) | undefined;
  readonly many: boolean;
  /** Whether its values are primitives that are stored as they are read. */
  readonly isPlain: boolean;
}

/** A `t.ref` or `t.refs` field. */
export interface RefField extends Field {
  readonly target: () => ModelClass;
}

/** A PostgreSQL index has up to 32 columns, and a long text takes two. */
const MOST_IN_KEY = 16;

const RESERVED = ['id', 'constructor', 'toJSON', '__proto__'];

/** Names are parts of selectors and of SQL, so they cannot hold what either would misread. */
function checkName(name: unknown, what: string): void {
  if (typeof name !== 'string' || !/^(?!_stagekit)[^.*\p{Cc}\p{Surrogate}]+$/iu.test(name)) {
    throw new SchemaError(
      `${JSON.stringify(name)} cannot name ${what}. A name is text without "." or "*" ` +
        'that does not start with "_stagekit".',
    );
  }
}

/** How field types and migrations reach instances, of which this layer knows nothing. */
export interface InstanceMaker {
  /** The model and id of an instance, or of what stands for one. */
  identify(value: unknown): { readonly model: ModelInfo; readonly id: string } | undefined;
  reference(model: ModelClass, id: string): Instance;
  fromLoose(model: ModelClass, loose: unknown): Instance;
  fromStored(model: ModelClass, id: string, values: JsonObject): Instance;
}

/** What one call of `model` declared. */
export class ModelInfo {
  readonly types: Readonly<Record<string, AnyField>>;
  readonly fields: Field[] = [];
  readonly byName = new Map<string, Field>();
  readonly refs: RefField[];
  /** What no two instances may share. A unique field is a key of one field. */
  readonly uniques: readonly FieldKey<Field>[];
  /** Every key that is indexed: those, the lists of `indexes`, and each field with `.index()`. */
  readonly keys: readonly FieldKey<Field>[];
  /** The refs and the fields of unique keys, whose values bear on other instances. */
  readonly constrained: readonly Field[];
  readonly inverses: { readonly name: string; readonly type: AnyField }[] = [];
  readonly check: Check<never> | undefined;
  readonly updatedAt: Field | undefined;
  /** The fields but for timestamps, in which a difference is nobody's edit. */
  readonly declared: readonly Field[];

  constructor(
    readonly name: string,
    declared: Fields,
    readonly options: ModelOptions,
    readonly instances: InstanceMaker,
  ) {
    checkName(name, 'a model');
    if (!isPlainObject(declared)) throw new SchemaError(`${name} needs an object of field types.`);
    const now = date().default(() => new Date());
    const stamps = options.timestamps ? { createdAt: now, updatedAt: now } : {};
    for (const key of Object.keys(declared)) {
      checkName(key, `a field of ${name}`);
      if (RESERVED.includes(key) || Object.hasOwn(stamps, key)) {
        throw new SchemaError(`${name} already has "${key}". Give the field another name.`);
      }
    }
    this.types = Object.freeze({ ...declared, ...stamps }) as Record<string, AnyField>;
    for (const [key, type] of Object.entries(this.types)) {
      this.#declare(key, asField(type, `${name}.${key}`));
    }
    if (options.label !== undefined && !this.byName.has(options.label)) {
      throw new SchemaError(`The label of ${name} is "${options.label}", which is not a field.`);
    }
    this.refs = this.fields.filter((field): field is RefField => field.target !== undefined);
    this.check = options.check as Check<never> | undefined;
    const marked = (modifier: 'unique' | 'index'): FieldKey<Field>[] =>
      this.fields
        .filter(({ type }) => type.modifiers[modifier])
        .map((field) => new FieldKey([field], field.type.modifiers.ignoreCase));
    this.uniques = [...marked('unique'), ...this.#listed('unique')];
    const keys = [...this.uniques, ...marked('index'), ...this.#listed('indexes')];
    this.keys = [...new Map(keys.map((key) => [key.name, key])).values()];
    this.constrained = this.fields.filter(
      (field) => field.target || this.uniques.some(({ fields }) => fields.includes(field)),
    );
    this.declared = options.timestamps ? this.fields.slice(0, -2) : this.fields;
    this.updatedAt = options.timestamps ? this.byName.get('updatedAt') : undefined;
  }

  describe(): ModelDescription {
    const { unique, indexes, label, timestamps, check, renamedFrom, meta } = this.options;
    return {
      name: this.name,
      fields: this.fields.map((field) => ({
        name: field.name,
        ...field.type.describe(),
        ...(field.target && { onDelete: onDeleteOf(field) }),
      })),
      inverses: this.inverses.map(({ name, type }) => ({ name, ...type.describe() })),
      ...(unique?.length && { unique }),
      ...(indexes?.length && { indexes }),
      ...(label && { label }),
      ...(timestamps && { timestamps }),
      ...(check && { checked: true }),
      ...(renamedFrom && { renamedFrom: [renamedFrom].flat() }),
      ...(meta && { meta }),
    };
  }

  #listed(option: 'unique' | 'indexes'): FieldKey<Field>[] {
    const lists: readonly (readonly string[])[] = this.options[option] ?? [];
    return lists.map((names, place) => {
      const text = JSON.stringify(names);
      const refuse = (reason: string): never => {
        throw new SchemaError(`${this.name} has ${text} in ${option}, but ${reason}.`);
      };
      if (names.length === 0 || names.length > MOST_IN_KEY)
        refuse(`a list takes 1 to ${MOST_IN_KEY} fields`);
      if (lists.findIndex((other) => JSON.stringify(other) === text) < place)
        refuse('that list is given twice');
      const fields = names.map((name, at) => {
        const field = this.byName.get(name);
        if (!Object.hasOwn(this.types, name)) refuse(`"${name}" is not one of its fields`);
        if (!field || field.many)
          refuse(`"${name}" is a t.refs or t.inverse, which cannot be listed`);
        if (names.indexOf(name) < at) refuse(`"${name}" is repeated`);
        if (option === 'unique' && name === 'updatedAt' && this.options.timestamps)
          refuse('a commit gives one updatedAt to all that it changes');
        return field as Field;
      });
      return new FieldKey(fields);
    });
  }

  #declare(name: string, type: AnyField): void {
    const relation = type.codec.relation;
    if (relation?.kind === 'inverse') {
      this.inverses.push({ name, type });
      return;
    }
    const field: Field = {
      name,
      type,
      slot: FIRST_VALUE + this.fields.length,
      target: relation?.target as Field['target'],
      many: relation?.kind === 'refs',
      isPlain: !relation && !type.codec.decode,
    };
    this.fields.push(field);
    this.byName.set(name, field);
  }
}

export function canBeCleared(field: Field): boolean {
  return field.many || field.type.modifiers.optional === true;
}

export function onDeleteOf(field: Field): OnDelete {
  return field.type.codec.describe().onDelete ?? (canBeCleared(field) ? 'clear' : 'restrict');
}

/** Where a row keeps its id and order. The values follow. */
export const ID = 0;

export const ORDER = 1;

export const FIRST_VALUE = 2;

export const INFO: unique symbol = Symbol('stagekit.model');

export function findInfo(value: unknown): ModelInfo | undefined {
  return typeof value === 'function' ? (value as { [INFO]?: ModelInfo })[INFO] : undefined;
}

export function infoOf(model: unknown): ModelInfo {
  const info = findInfo(model);
  if (info) return info;
  refuseOtherCopy(model);
  throw new SchemaError(`Expected a model class, got ${show(model)}.`);
}
