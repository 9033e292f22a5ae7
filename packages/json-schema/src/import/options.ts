import { badOption, optionsOf } from '../options.js';
import { isObject } from './schema-node.js';

/** Options of `fromJsonSchema`. */
export interface FromJsonSchemaOptions {
  /** The root model's stored name. By default it comes from `title`, `$ref` or `$id`. */
  readonly name?: string;
  /**
   * Definitions, or the root's name, that become models of their own. A model's property that is a
   * `$ref` to one becomes a `t.ref`, and an array of them a `t.refs`.
   */
  readonly relations?: readonly string[];
  /** The other documents that `$ref` may reach, by address. Nothing is ever fetched. */
  readonly schemas?: Readonly<Record<string, object | boolean>>;
  /** Your own values of `format`. `true` accepts any text. */
  readonly formats?: Readonly<Record<string, ((text: string) => boolean) | true>>;
  /** Keywords to go without: everywhere (`'format'`), or in one place (`'#/properties/a/format'`). */
  readonly ignore?: readonly string[];
}

const CALL = 'fromJsonSchema';

const areNames = (list: unknown): boolean =>
  Array.isArray(list) && list.every((name) => typeof name === 'string');

/** A `Map` would be read as an object with nothing in it. */
const isObjectOf = (value: unknown, accepts: (member: unknown) => boolean): boolean =>
  isObject(value) && !(Symbol.iterator in value) && Object.values(value).every(accepts);

/** The options, unless one is unknown or has a value of the wrong kind. */
export function checkedOptions(given: FromJsonSchemaOptions): FromJsonSchemaOptions {
  const options = optionsOf(CALL, given, ['name', 'relations', 'schemas', 'formats', 'ignore']);
  const { name = '', relations = [], schemas, formats } = options;
  const ignore = [options.ignore ?? []].flat();
  if (typeof name !== 'string') throw badOption(CALL, 'name', 'text');
  if (!areNames(relations)) throw badOption(CALL, 'relations', 'a list of names');
  if (!areNames(ignore)) throw badOption(CALL, 'ignore', 'a list of keywords or their locations');
  if (!isObjectOf(schemas ?? {}, (schema) => isObject(schema) || typeof schema === 'boolean')) {
    throw badOption(CALL, 'schemas', 'an object with a schema under each address');
  }
  if (!isObjectOf(formats ?? {}, (format) => format === true || typeof format === 'function')) {
    throw badOption(
      CALL,
      'formats',
      'an object with a function of the text, or true, under each name',
    );
  }
  return { ...options, ignore };
}
