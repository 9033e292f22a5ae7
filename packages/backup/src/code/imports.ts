import { type ModelClass, StageError } from '@stagekit/core';
import type { Models } from '../format.js';
import type { MarshalOptions } from '../options.js';
import { isIdentifier, stringLiteral } from './literals.js';

type Modules = MarshalOptions['models'];

const DEFAULT_MODULE = './models.js';

/** Globals that backups use, and words that cannot name an import. */
const TAKEN = new Set(
  `Date Map Set NaN Infinity Object undefined globalThis arguments await break case catch class const
  continue debugger default delete do else enum eval export exports extends false finally for function
  if implements import in instanceof interface let new null package private protected public require
  return static super switch this throw true try typeof var void while with yield`.split(/\s+/),
);

/** The modules that a backup may import from. */
export function specifiersOf(modules: Modules = DEFAULT_MODULE): string[] {
  return typeof modules === 'string' ? [modules] : Object.keys(modules);
}

/** What each model is called in the file, by stored name: its export name, where that can be. */
export function localNames(models: Models): Map<string, string> {
  const used = new Set(Object.keys(models));
  const names = new Map<string, string>();
  for (const [exported, { modelName }] of Object.entries(models)) {
    let local = exported;
    if (TAKEN.has(local) || !isIdentifier(local)) {
      local = `${modelName.replace(/\W/g, '').replace(/^(?=\d|$)/, '_')}Model`;
      while (used.has(local)) local += '_';
      used.add(local);
    }
    names.set(modelName, local);
  }
  return names;
}

function moduleOf(exported: string, model: ModelClass, modules: Modules = DEFAULT_MODULE): string {
  if (typeof modules === 'string') return modules;
  for (const [specifier, module] of Object.entries(modules)) {
    if ((module as Models | undefined)?.[exported] === model) return specifier;
  }
  throw new StageError(
    'USAGE',
    `No module in the "models" option exports ${exported}. Give a path, as in ` +
      "{ models: './models.js' }, or modules by path, as in { models: { './shop.js': shop } }.",
  );
}

/** The import lines. Unused models are left out, since `noUnusedLocals` would refuse them. */
export function importLines(models: Models, used: ReadonlySet<string>, modules: Modules): string {
  const names = localNames(models);
  const lists = new Map(specifiersOf(modules).map((specifier) => [specifier, [] as string[]]));
  for (const exported of Object.keys(models).sort()) {
    const model = models[exported] as ModelClass;
    const list = lists.get(moduleOf(exported, model, modules));
    if (!used.has(model.modelName)) continue;
    const local = names.get(model.modelName);
    const outer = isIdentifier(exported) ? exported : stringLiteral(exported);
    list?.push(local === exported ? exported : `${outer} as ${local}`);
  }
  return [...lists]
    .filter(([, list]) => list.length > 0)
    .map(([specifier, list]) => `import { ${list.join(', ')} } from ${stringLiteral(specifier)};\n`)
    .join('');
}
