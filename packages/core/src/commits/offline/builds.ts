import type { ModelDescription } from '../../schema/fields/description.js';
import type { Json } from '../../schema/json.js';
import type { ModelSet } from '../../schema/model-set.js';

// Tabs on different models may share a working copy. The order in which builds first used it says
// which is the later.

const BUILDS = 'builds';
const SCHEMA = 'schema ';
const MOST_KEPT = 20;
/** The latest builds, whose tabs may still be open and make edits. */
const MOST_IN_USE = 2;

/** Some models as plain data. */
export function describeAll({ classes }: ModelSet): ModelDescription[] {
  return Array.from(classes.keys(), (model) => model.describe());
}

/** A short hash of some models. */
export function buildOf(models: ModelSet): string {
  const text = JSON.stringify(describeAll(models));
  let hash = 0;
  for (let at = 0; at < text.length; at++)
    hash = (hash * 131 + text.charCodeAt(at)) % (2 ** 45 - 55);
  return hash.toString(36);
}

function buildsIn(entries: ReadonlyMap<string, Json>): readonly string[] {
  return (entries.get(BUILDS) ?? []) as string[];
}

/**
 * Notes that a stage has just opened on a build, which makes it the latest, even after a rollback.
 * `edited` are the builds that have edits in the ledger, and whose models are kept for those.
 */
export function noteBuild(
  entries: Map<string, Json>,
  models: ModelSet,
  edited: readonly string[],
): void {
  const build = buildOf(models);
  if (buildsIn(entries).at(-1) === build) return;
  const builds = [...buildsIn(entries).filter((one) => one !== build), build];
  entries.set(BUILDS, builds.slice(-MOST_KEPT));
  entries.set(SCHEMA + build, JSON.stringify(describeAll(models)));
  for (const one of builds.slice(0, -MOST_IN_USE))
    if (!edited.includes(one)) entries.delete(SCHEMA + one);
}

/** The models of a build, if the ledger still has them. */
export function schemaOf(
  entries: ReadonlyMap<string, Json>,
  build: string,
): ModelDescription[] | undefined {
  const text = entries.get(SCHEMA + build) as string | undefined;
  return text && JSON.parse(text);
}

export function isLater(entries: ReadonlyMap<string, Json>, build: string, than: string): boolean {
  return build !== than && buildsIn(entries).indexOf(build) > buildsIn(entries).indexOf(than);
}
