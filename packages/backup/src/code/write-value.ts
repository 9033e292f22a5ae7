import type { FieldDescription, Json, JsonObject, TypeDescription } from '@stagekit/core';
import { reusedName } from '../part-types.js';
import {
  arrayLiteral,
  jsonLiteral,
  keyLiteral,
  looseArrayLiteral,
  objectLiteral,
  stringLiteral,
} from './literals.js';

/** Gives the expression for a value in stored form. */
export type Writer<Stored = Json> = (stored: Stored) => string;

/** What a value's expression depends on, besides its type. */
export interface Surroundings {
  /** What the instance's own model is called in the file. */
  readonly self: string;
  /** What each model is called in the file, by stored name. */
  readonly names: ReadonlyMap<string, string>;
  readonly typed: boolean;
}

/** Makes the writer of a type once, so that each value costs no look-ups. */
function writerOf(type: TypeDescription, around: Surroundings): Writer {
  const write = presentWriter(type, around) as Writer;
  return (stored) => (stored === null ? 'null' : write(stored));
}

function presentWriter(type: TypeDescription, around: Surroundings): Writer<never> {
  switch (type.kind) {
    case 'number':
      return String;
    case 'bigint':
      return (digits: string) => `${digits}n`;
    case 'date':
      return (iso: string) => `new Date('${iso}')`;
    case 'bytes':
    case 'custom':
      return (stored: Json) => `${around.self}.encoded(${jsonLiteral(stored, around.typed)})`;
    case 'enum':
      // The compiler takes no string for a TypeScript enum, and the enum may not be exported.
      return (value: Json) =>
        jsonLiteral(value, around.typed) +
        (around.typed && type.names && typeof value === 'string' ? ' as never' : '');
    case 'ref': {
      const target = around.names.get(type.target as string);
      return (id: string) => `${target}.ref(${stringLiteral(id)})`;
    }
    case 'refs':
      return listWriter({ ...type, kind: 'ref' }, around);
    case 'array':
      return listWriter(type.item as TypeDescription, around);
    case 'set': {
      const write = listWriter(type.item as TypeDescription, around);
      return (items: Json[]) => `new Set(${write(items)})`;
    }
    case 'tuple': {
      const writers = (type.items ?? []).map((item) => writerOf(item, around));
      return (items: Json[]) => arrayLiteral(writers.map((write, at) => write(items[at] ?? null)));
    }
    case 'map':
      return mapWriter(type.key ?? { kind: 'string' }, type.item as TypeDescription, around);
    case 'object': {
      const write = propertiesWriter(type.fields ?? [], around);
      return (values: JsonObject) => objectLiteral(write(values));
    }
    case 'union':
      return unionWriter(type, around);
    default:
      return (stored: Json) => jsonLiteral(stored, around.typed);
  }
}

function listWriter(item: TypeDescription, around: Surroundings): Writer<Json[]> {
  const write = writerOf(item, around);
  const isLoose = [item, ...(item.items ?? [])].some(({ kind }) => kind === 'json');
  return (items) => looseArrayLiteral(items.map(write), isLoose && around.typed);
}

/** The compiler infers a `Map` from its entries, and fails where those differ in type. */
function infersInMap({ kind, values = [] }: TypeDescription): boolean {
  if (['json', 'array', 'tuple', 'set', 'map'].includes(kind)) return false;
  return values.every((value) => typeof value === typeof values[0]);
}

function mapWriter(
  key: TypeDescription,
  item: TypeDescription,
  around: Surroundings,
): Writer<Json[]> {
  const write = listWriter({ kind: 'tuple', items: [key, item] }, around);
  const annotation = around.typed && !(infersInMap(key) && infersInMap(item)) ? '<any, any>' : '';
  return (pairs) => `new Map${annotation}(${write(pairs)})`;
}

function unionWriter(type: TypeDescription, around: Surroundings): Writer<JsonObject> {
  const tag: FieldDescription = { name: type.tag as string, kind: 'string' };
  const writers = new Map<unknown, (values: JsonObject) => string[]>();
  for (const [name, fields] of Object.entries(type.variants ?? {})) {
    writers.set(name, propertiesWriter([tag, ...fields], around));
  }
  return (values) => objectLiteral(writers.get(values[tag.name])?.(values) ?? []);
}

/**
 * Gives `name: value` for each field, leaving out those that would come back the same without it:
 * an absent value with no default, and an empty list among `emptyByDefault`.
 */
export function propertiesWriter(
  fields: readonly FieldDescription[],
  around: Surroundings,
  emptyByDefault: readonly FieldDescription[] = [],
): (values: JsonObject) => string[] {
  // The compiler finds a left-out `valueOf` or `toString` on the prototype, with the wrong type,
  // and a file without a field whose earlier name is reused looks older than the rename.
  const maySkip = (field: FieldDescription): boolean =>
    !(field.name in Object.prototype) && !reusedName(fields, field);
  const parts = fields.map((field) => ({
    name: field.name,
    key: `${keyLiteral(field.name)}: `,
    write: writerOf(field, around),
    skipsNull: field.optional && !field.hasDefault && maySkip(field),
    skipsEmpty: emptyByDefault.includes(field) && maySkip(field),
  }));
  return (values) => {
    const properties: string[] = [];
    for (const { name, key, write, skipsNull, skipsEmpty } of parts) {
      const stored = values[name] ?? null;
      if (stored === null ? skipsNull : skipsEmpty && (stored as Json[]).length === 0) continue;
      properties.push(key + write(stored));
    }
    return properties;
  };
}
