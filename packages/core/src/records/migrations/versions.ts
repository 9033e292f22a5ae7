import type { ModelDescription } from '../../schema/fields/description.js';
import { equalJson, type Json } from '../../schema/json.js';
import type { OpenContext } from '../back-repo.js';
import { type Difference, findDifferences } from './differences.js';
import type { Migration } from './migration.js';
import { Projection } from './projection.js';

// Models do not say how old they are. A build is earlier if its models are those of a version that
// was stored before the latest, and it brings no migration or rename of its own. Any other build is
// the latest, even if all it does is loosen a rule. Going back stores the earlier models again, which
// undoes the versions between, so a build of one of those is new once more.

type Schema = readonly ModelDescription[];

/** What a back repo remembers of the models that it was last opened with. */
export interface StoredSchema {
  readonly schema: Schema;
  /** The names of the migrations that have run. */
  readonly applied: readonly string[];
  /** Every schema that was stored, ending in `schema`. Without these, no build counts as earlier. */
  readonly versions?: readonly Schema[];
  /** The version, counted from 1, of the last migration that stopped earlier builds. */
  readonly minSchema?: number;
  /** Those of `applied` that a build need not know of, since they change no value's meaning. */
  readonly harmless?: readonly string[];
}

/** A build whose models have been stored before, and have or may have been overtaken since. */
export interface EarlierBuild {
  /** The version that has its models, counted from 1. */
  readonly version: number;
  /** The migrations that have run, and that it does not list. */
  readonly unlisted: readonly string[];
  /** What has happened since that it cannot work across. */
  readonly obstacles: readonly string[];
}

/** Whether a migration only validates the data or fills gaps in it. */
export function isHarmless({ convert = {}, drop = [], run }: Migration): boolean {
  return !run && Object.keys(convert).length + drop.length === 0;
}

/** Whether two schemas are stored in the same way, under the same rules. */
export function isSameSchema(a: Schema, b: Schema): boolean {
  return equalJson(outline(a), outline(b));
}

/** What keeps a build of one version from working on the latest. A later version undoes none of it. */
export function obstaclesSince(versions: readonly Schema[], version: number): string[] {
  const known = versions[version - 1] as Schema;
  return [...new Set(versions.slice(version).flatMap((one) => Projection.obstacles(one, known)))];
}

/** Tells an earlier build from one that is, or is to become, the latest. */
export function findEarlier(
  { schema, applied, versions = [], minSchema = 1, harmless = [] }: StoredSchema,
  context: OpenContext,
): EarlierBuild | undefined {
  const listed = context.migrations.map(({ name }) => name);
  const differences = findDifferences(schema, context.schema);
  if (listed.some((name) => !applied.includes(name)) || includes(differences, ['rename'])) return;
  const unlisted = applied.filter((name) => !listed.includes(name));
  const line = notUndone(versions);
  // A version that a migration undid stays earlier for a build that lacks that migration.
  const lacksOne = (place: number): boolean =>
    unlisted.some((name) => listed.length > 0 || place + 1 < minSchema || harmless.includes(name));
  const at = versions.findLastIndex(
    (one, place) => isSameSchema(one, context.schema) && (line.includes(place) || lacksOne(place)),
  );
  if (at < 0) return;
  const version = at + 1;
  const obstacles = obstaclesSince(versions, version);
  // A build with every migration that brings back what one of them dropped has moved on.
  if (unlisted.length === 0 && obstacles.length > 0 && includes(differences, ADDITIONS)) return;
  // A build with no list may have retired all of it, and is then known by its models alone.
  const unsafe = unlisted.filter((name) => !harmless.includes(name));
  if (listed.length > 0 || version < minSchema)
    obstacles.push(...unsafe.map((name) => `Run migration "${name}"`));
  return { version, unlisted, obstacles };
}

const ADDITIONS: readonly Difference['kind'][] = ['model', 'add', 'fill', 'rename', 'convert'];

function includes(differences: readonly Difference[], kinds: readonly string[]): boolean {
  return differences.some(({ kind }) => kinds.includes(kind));
}

/** The places of the versions that lead to the latest. */
function notUndone(versions: readonly Schema[]): number[] {
  const line: number[] = [];
  versions.forEach((schema, at) => {
    const again = line.findLastIndex((one) => isSameSchema(versions[one] as Schema, schema));
    if (again >= 0 && !includes(findDifferences(versions[at - 1] as Schema, schema), ADDITIONS))
      line.length = again;
    line.push(at);
  });
  return line;
}

const outlines = new WeakMap<Schema, Json>();

/**
 * All of a schema that bears on storage, whatever the order of its models. A `renamedFrom` that is
 * deleted stays on record, so that a swap is not made again if it comes back.
 */
function outline(schema: Schema): Json {
  if (!outlines.has(schema)) {
    const stored = schema
      .map(({ name, fields, checked, unique, indexes }) => ({
        name,
        fields,
        checked,
        unique,
        indexes,
      }))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
    const relevant = (key: string, value: unknown): unknown =>
      ['meta', 'default', 'renamedFrom', 'standIn'].includes(key) ||
      (key === 'merge' && typeof value === 'string')
        ? undefined
        : value;
    outlines.set(schema, JSON.parse(JSON.stringify(stored, relevant)));
  }
  return outlines.get(schema) as Json;
}
