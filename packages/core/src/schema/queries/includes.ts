import { LimitError, misuse, SchemaError } from '../errors.js';
import { show } from '../fields/refusal.js';
import { limits } from '../limits.js';
import type { ModelInfo } from '../model-info.js';
import { type Hop, hopNamed } from './path.js';

/** A relation to load along with some rows, and those to load along with what it leads to. */
export interface Include {
  readonly hop: Hop;
  readonly next: Include[];
}

/** Reads paths such as `'comments.author'` into a tree. A `*` after a list is allowed. */
export function parseIncludes(model: ModelInfo, paths: readonly string[]): Include[] {
  if (!Array.isArray(paths) || paths.some((path) => typeof path !== 'string'))
    throw misuse(`"include" is a list of paths, such as ['comments.author'], not ${show(paths)}.`);
  const tree: Include[] = [];
  for (const path of paths as readonly string[]) {
    const names = path.split('.', limits.conditionDepth + 1);
    if (paths.length > limits.conditionSize || names.length > limits.conditionDepth)
      throw new LimitError('"include" is past limits.conditionSize or limits.conditionDepth.');
    let [from, level] = [model, tree];
    for (const name of names.filter((segment, at) => at === 0 || segment !== '*')) {
      const hop = hopNamed(from, name);
      if (!hop) throw new SchemaError(`${from.name} has no relation "${name}" to include.`);
      const known = level.find((include) => include.hop.name === name);
      const include = known ?? { hop, next: [] };
      if (!known) level.push(include);
      [from, level] = [hop.to, include.next];
    }
  }
  return tree;
}

/** The paths that `parseIncludes` reads into this tree. */
export function includePaths(tree: readonly Include[]): string[] {
  return tree.flatMap(({ hop, next }) =>
    next.length > 0 ? includePaths(next).map((rest) => `${hop.name}.${rest}`) : [hop.name],
  );
}
