import { backRepoKit, StageError } from '@stagekit/core';
import { strictDecoder } from './files/decode-text.js';

type Rule = readonly [accepts: (value: unknown) => boolean, wanted: string];

const isText = (value: unknown): value is string => typeof value === 'string';
const among =
  (...values: unknown[]): Rule[0] =>
  (value) =>
    values.includes(value);
/** A `Map` or a list would be read as an object with nothing in it. */
const isObjectOf = (value: unknown, accepts: Rule[0]): boolean =>
  typeof value === 'object' &&
  value !== null &&
  !(Symbol.iterator in value) &&
  Object.values(value).every(accepts);

const RULES = {
  committed: [among(true, false, null), 'true or false'],
  dateOrder: [among('dmy', 'mdy'), "'dmy' or 'mdy'"],
  decimal: [among('.', ','), "'.' or ','"],
  delimiter: [
    (value) => value === null || (isText(value) && /^[^"\r\n]+$/.test(value)),
    "text without quotes or line ends, such as ';'",
  ],
  encoding: [
    (value) => value === null || (isText(value) && Boolean(strictDecoder(value))),
    "a name such as 'windows-1252'",
  ],
  headerRow: [
    (value) => Number.isInteger(value) && Number(value) >= 1,
    'a whole number that counts from 1',
  ],
  ignore: [
    (value) => Array.isArray(value) && value.every(isText),
    'a list of the names of columns',
  ],
  importFrom: [
    (value) => isText(value) && value !== '',
    "the name of a module, such as 'stagekit'",
  ],
  key: [
    (value) => isText(value) || (Array.isArray(value) && value.length > 0 && value.every(isText)),
    "'id', the name of a unique field, or the names of fields that are unique together",
  ],
  language: [among('ts', 'js'), "'ts' or 'js'"],
  model: [isText, 'the name of a model, as in Part.modelName'],
  models: [
    (value) =>
      isText(value) ? value !== '' : isObjectOf(value, (module) => Object(module) === module),
    "a path, as in './models.js', or modules by path, as in { './shop.js': shop }",
  ],
  refs: [
    (value) => isObjectOf(value, (table) => table === null || isText(table)),
    "an object with the name of a table, or null, for each column, as in { 'games.home': 'teams' }",
  ],
  sheet: [isText, 'the name of a sheet, table or list'],
} satisfies Record<string, Rule>;

/** An option of some call in this package. */
export type OptionName = keyof typeof RULES;

/** Refuses an option that a call does not have, or a value that it could only ignore or misread. */
export function checkOptionValues(
  call: string,
  options: object,
  known: readonly OptionName[],
): void {
  backRepoKit.knownOptions(call, options, [...known]);
  for (const name of known) {
    const value: unknown = Reflect.get(options, name);
    const [accepts, wanted]: Rule = RULES[name];
    if (value === undefined || accepts(value)) continue;
    throw new StageError('USAGE', `In ${call}, ${name} is ${wanted}.`);
  }
}
