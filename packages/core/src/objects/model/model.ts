// biome-ignore-all lint/complexity/noArguments: surplus arguments are refused, and have no place in a signature
// biome-ignore-all lint/complexity/noThisInStatic: `this` is the user's subclass, which is the point

import { buildRow, givenValue } from '../../records/build-row.js';
import { valuesOf } from '../../records/row.js';
import { knownOptions, type OptionRules, takesAtMost } from '../../schema/arguments.js';
import { checkMembers } from '../../schema/classes.js';
import { type Issue, SchemaError } from '../../schema/errors.js';
import type { Fields } from '../../schema/fields/field-type.js';
import { Encoded } from '../../schema/fields/opaque.js';
import { invalid, issuesUnder } from '../../schema/fields/refusal.js';
import { validId } from '../../schema/ids.js';
import { type Json, mapValues, thawed } from '../../schema/json.js';
import { type Field, INFO, type InstanceMaker, ModelInfo } from '../../schema/model-info.js';
import type { Instance, Model, ModelClass, ModelOptions } from '../../schema/model-types.js';
import { CHECK, FLAG, RECORD, type Rule, TEXT } from '../../schema/option-rules.js';
import { Home } from '../../state/cell.js';
import { cellOf, Holder, referenceTo } from '../../state/holder.js';
import { checkAcrossFields, takeAdoptedRow } from '../../state/instantiate.js';
import { ANY_FIELD, trackCell } from '../../state/signals.js';
import { rememberTargets } from '../../state/targets.js';
import { fieldAccessor, idAccessor, inverseAccessor } from './accessors.js';
import { fromStored } from './conversions.js';
import { fromLoose } from './loose.js';

type Given = Record<string, unknown>;
type Inspect = (value: unknown, options: object) => string;

const FIELD_LISTS: Rule = [
  "lists of field names, such as [['team', 'number']]",
  (lists) =>
    Array.isArray(lists) && lists.every((list) => Array.isArray(list) && list.every(TEXT[1])),
];

const OPTIONS: OptionRules = {
  unique: FIELD_LISTS,
  indexes: FIELD_LISTS,
  label: TEXT,
  timestamps: FLAG,
  check: CHECK,
  renamedFrom: ['a name or a list of names', (names) => [names].flat().every(TEXT[1])],
  meta: RECORD,
};

const storeInitial = (field: Field, value: unknown): Json => field.type.storeInitial(value);

const INSTANCES: InstanceMaker = {
  identify: cellOf,
  reference: referenceTo,
  fromLoose,
  fromStored,
};

/** What all model classes have in common. */
class ModelBase extends Holder {
  static from(this: ModelClass, loose: unknown): Instance {
    takesAtMost('from', 1, arguments);
    return reporting(this, () => fromLoose(this, loose));
  }

  static validate(this: ModelClass, loose: unknown): Issue[] {
    takesAtMost('validate', 1, arguments);
    try {
      fromLoose(this, loose);
      return [];
    } catch (error) {
      return issuesUnder('', error);
    }
  }

  static ref(this: ModelClass, id: string): Instance {
    takesAtMost('ref', 1, arguments);
    return reporting(this, () => referenceTo(this, validId(id)));
  }

  static encoded(stored: unknown): Encoded {
    return new Encoded(stored);
  }

  toJSON(): object {
    const cell = Holder.cell(this);
    trackCell(cell, ANY_FIELD);
    return { id: cell.id, ...mapValues(valuesOf(cell.model, cell.copyRow()), thawed) };
  }

  /** Without this, Node prints each field as `[Getter/Setter]`. */
  [Symbol.for('nodejs.util.inspect.custom')](
    depth: number | null,
    options: object,
    inspect?: Inspect,
  ): string {
    const { name } = this.constructor;
    // Test runners also print clones, which have no cell.
    const cell = cellOf(this);
    const brief = `[${cell?.title ?? name}]`;
    // Chai passes no printer, and would follow a cycle of refs for ever if it were given objects.
    if (!inspect) return cell ? `${name} ${JSON.stringify(cell.instance)}` : brief;
    if ((depth ?? 0) < 0 || printing.has(this)) return brief;
    try {
      printing.add(this);
      return `${name} ${inspect({ ...this }, { ...options, depth })}`;
    } finally {
      printing.delete(this);
    }
  }
}

const printing = new Set<object>();

function reporting<T>(modelClass: ModelClass, make: () => T): T {
  try {
    return make();
  } catch (error) {
    throw invalid(modelClass.modelName, '', error);
  }
}

/** A default may be an instance, so it is worked out once and then both stored and remembered. */
function withRefDefaults(info: ModelInfo, init: Given): Given {
  let result = init;
  for (const { name, type } of info.refs) {
    if (!type.modifiers.fallback || !init || givenValue(init, name) !== undefined) continue;
    result = { ...result, [name]: type.initial() };
  }
  return result;
}

/**
 * Declares a model and returns a class to extend. `name` is the stored name, so the class can be
 * renamed without moving data.
 */
export function model<const Name extends string, F extends Fields, Stamped extends boolean = false>(
  name: Name,
  fields: F,
  options: ModelOptions<F, Stamped> = {},
): Model<Name, F, Stamped> {
  if (typeof name !== 'string') {
    throw new SchemaError("model() takes the stored name first: model('Post', { … }).");
  }
  takesAtMost('model', 3, arguments);
  const known = knownOptions('model', options, OPTIONS) as ModelOptions;
  const info = new ModelInfo(name, fields, known, INSTANCES);
  const names = ['id', ...info.fields.map((field) => field.name)];
  const accessors = [idAccessor, ...info.fields.map(fieldAccessor)];
  const unstaged = new Home(info, undefined, undefined);
  let checked: unknown;

  class Declared extends ModelBase {
    static readonly [INFO] = info;
    static readonly modelName = name;
    static readonly fields = info.types;

    constructor(init: Given = {}) {
      if (new.target !== checked) checkMembers(new.target as unknown as ModelClass);
      checked = new.target;
      if (arguments.length > 1) takesAtMost(`new ${name}`, 1, arguments);
      const adopted = takeAdoptedRow(info);
      const given = adopted ? init : withRefDefaults(info, init);
      super(unstaged, adopted ?? buildRow(info, given?.id, given, storeInitial));
      for (let at = 0; at < names.length; at++) {
        Object.defineProperty(this, names[at] as string, accessors[at] as PropertyDescriptor);
      }
      if (adopted) return;
      const cell = Holder.cell(this);
      for (const field of info.refs) {
        const value = givenValue(given, field.name);
        if (value) rememberTargets(cell, field, field.many ? (value as unknown[]) : [value]);
      }
      checkAcrossFields(cell);
    }
  }

  Object.defineProperty(Declared, 'name', { value: name });
  for (const inverse of info.inverses) {
    const accessor = inverseAccessor(inverse.name, inverse.type);
    Object.defineProperty(Declared.prototype, inverse.name, accessor);
  }
  return Declared as unknown as Model<Name, F, Stamped>;
}
