import type { ModelDescription } from '../../schema/fields/description.js';
import { equalJson } from '../../schema/json.js';
import { ID } from '../../schema/model-info.js';
import type { Row } from '../row.js';
import { matchNames } from './matching.js';
import type { Migration } from './migration.js';
import { resolvePath } from './paths.js';

/** A schema with its rows. */
interface Side {
  readonly schema: readonly ModelDescription[];
  readonly rows: ReadonlyMap<string, readonly Row[]>;
}

/** A row starts with its id and its order. */
const FIRST_FIELD = 2;

/** The fields that migrations convert, and those in which a `run` has replaced a value, as `Model.field`. */
export function rewrittenPaths(
  migrations: readonly Migration[],
  before: Side,
  after: Side,
): string[] {
  const converted = migrations
    .flatMap(({ convert = {} }) => Object.keys(convert))
    .map((text) => resolvePath(after.schema, text).path.slice(0, 2).join('.'));
  const replaced = migrations.some(({ run }) => run) ? replacedPaths(before, after) : [];
  return [...new Set([...converted, ...replaced])];
}

function replacedPaths(before: Side, after: Side): string[] {
  return [...matchNames(before.schema, after.schema)].flatMap(([model, source]) => {
    const earlier = new Map(before.rows.get(source.name)?.map((row) => [row[ID], row]));
    return [...matchNames(source.fields, model.fields)].flatMap(([field, old]) => {
      const from = FIRST_FIELD + source.fields.indexOf(old);
      const to = FIRST_FIELD + model.fields.indexOf(field);
      const isReplaced = (row: Row): boolean => {
        const value = earlier.get(row[ID])?.[from] ?? null;
        return value !== null && !equalJson(value, row[to]);
      };
      return after.rows.get(model.name)?.some(isReplaced) ? `${model.name}.${field.name}` : [];
    });
  });
}
