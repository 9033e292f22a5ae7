import type { Json } from '../../schema/json.js';
import type { ModelSet } from '../../schema/model-set.js';

// Tabs on different models may share a working copy. The order in which builds first used it says
// which is the later.

const BUILDS = 'builds';
const MOST_KEPT = 20;

/** A short hash of some models. */
export function buildOf({ classes }: ModelSet): string {
  const text = JSON.stringify(Array.from(classes.keys(), (model) => model.describe()));
  let hash = 0;
  for (let at = 0; at < text.length; at++)
    hash = (hash * 131 + text.charCodeAt(at)) % (2 ** 45 - 55);
  return hash.toString(36);
}

function buildsIn(entries: ReadonlyMap<string, Json>): readonly string[] {
  return (entries.get(BUILDS) ?? []) as string[];
}

/** Notes that a stage has just opened on a build, which makes it the latest, even after a rollback. */
export function noteBuild(entries: Map<string, Json>, build: string): void {
  const builds = buildsIn(entries);
  if (builds.at(-1) === build) return;
  entries.set(BUILDS, [...builds.filter((one) => one !== build), build].slice(-MOST_KEPT));
}

export function isLater(entries: ReadonlyMap<string, Json>, build: string, than: string): boolean {
  return build !== than && buildsIn(entries).indexOf(build) > buildsIn(entries).indexOf(than);
}
