import { SchemaError } from '../../schema/errors.js';
import type {
  FieldDescription,
  ModelDescription,
  TypeDescription,
} from '../../schema/fields/description.js';
import { isPlainObject } from '../../schema/json.js';
import { findByAnyName } from './matching.js';
import type { Migration } from './migration.js';

/** A path of a migration, under today's names. It is not `known` if the models lack it. */
export interface ResolvedPath {
  readonly path: readonly string[];
  readonly known: boolean;
}

type Level = Pick<TypeDescription, 'fields' | 'variants' | 'item' | 'items'>;

/** Reads a path, following any renames made since the migration was written. */
export function resolvePath(schema: readonly ModelDescription[], text: string): ResolvedPath {
  const [first = '', ...rest] = text.split('.');
  const model = findByAnyName(schema, first);
  const path = [model?.name ?? first];
  let level: Level | undefined = model;
  for (const segment of rest) {
    const fields: readonly FieldDescription[] =
      level?.fields ?? Object.values(level?.variants ?? {}).flat();
    const field = findByAnyName(fields, segment);
    path.push(field?.name ?? segment);
    level = field ?? (segment === '*' ? level?.item : level?.items?.[Number(segment)]);
  }
  return { path, known: level !== undefined };
}

/** Whether `path` is `outer` itself or lies inside it. */
export function isWithin(path: readonly string[], outer: readonly string[]): boolean {
  return outer.every((segment, at) => segment === path[at]);
}

const PARTS = ['name', 'convert', 'fill', 'run', 'drop'];

/** Refuses a list of migrations that is not well formed. */
export function checkMigrations(migrations: readonly Migration[]): void {
  if (!Array.isArray(migrations)) throw new SchemaError('migrations must be an array.');
  const names = new Set<string>();
  for (const migration of migrations as readonly Migration[]) {
    if (typeof migration?.name !== 'string' || !migration.name) {
      throw new SchemaError("Each migration needs a name, as in { name: 'drop-age', drop: […] }.");
    }
    const fault = names.has(migration.name) ? 'is listed twice' : faultOf(migration);
    if (fault) throw new SchemaError(`Migration "${migration.name}" ${fault}.`);
    names.add(migration.name);
  }
}

function faultOf(migration: Migration): string | undefined {
  const { convert = {}, fill = {}, drop = [], run } = migration;
  const unknown = Object.keys(migration).find((key) => !PARTS.includes(key));
  if (unknown) return `has an unknown part "${unknown}". It takes ${PARTS.join(', ')}`;
  if (run !== undefined && typeof run !== 'function') return 'needs a function as run';
  if (!Array.isArray(drop) || drop.some((path) => typeof path !== 'string')) {
    return "needs a list of paths as drop, such as ['Model.field']";
  }
  const wellFormed = (edits: unknown): boolean =>
    isPlainObject(edits) &&
    Object.entries(edits).every(([path, edit]) => path.includes('.') && typeof edit === 'function');
  if (wellFormed(convert) && wellFormed(fill)) return undefined;
  return "needs a function for each path of convert and fill, such as { 'Model.field': () => 0 }";
}
