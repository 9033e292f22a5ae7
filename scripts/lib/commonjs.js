// Makes the files that serve `require` from the built ES modules.
import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { build } from 'esbuild';
import { asCommonJs, conditionsOf } from './conditions.js';
import { root } from './workspace.js';

/** Dependencies with no CommonJS build. What is used of them is copied in, with their licence. */
const ESM_ONLY = new Map([['jose', 'LICENSE.md']]);

/** Node's `require` of an ES module gives this export in place of the module. */
const WHOLE_EXPORT = "'module.exports'";

/**
 * The files that `conditionsOf` names for these entries, and those that they load.
 * @param {string[]} entryFiles @param {Map<string, string>} built Text by absolute path.
 * @returns {Promise<Map<string, string>>}
 */
export async function filesForRequire(entryFiles, built) {
  const files = await toCommonJs(entryFiles, built);
  for (const file of entryFiles) {
    const code = built.get(file) ?? '';
    const names = /^export (default\b|\{[^}]*\bas default\b)/m.test(code)
      ? ['*', '{ default }']
      : ['*'];
    // The types are forwarded too, since a second declaration of a class would be another type.
    const forwarding = names.map((name) => `export ${name} from './${basename(file)}';\n`).join('');
    const { require } = conditionsOf(file);
    files.set(require.types, forwarding).set(require['module-sync'], forwarding);
    if (!code.includes(WHOLE_EXPORT)) continue;
    const replacement = `module.exports = module.exports[${WHOLE_EXPORT}];\n`;
    files.set(require.default, files.get(require.default) + replacement);
  }
  return files;
}

/**
 * Converts modules and all that they import, each to a file of its own so that entries share state.
 * The command, which awaits at its top level and so has no CommonJS form, is never reached.
 * @param {string[]} entryFiles @param {Map<string, string>} built
 */
async function toCommonJs(entryFiles, built) {
  const folder = join(root, 'packages');
  const reached = new Set(entryFiles);
  /** @type {Map<string, string>} */
  const files = new Map();
  while (files.size < reached.size) {
    const { outputFiles } = await build({
      entryPoints: [...reached].slice(files.size),
      absWorkingDir: root,
      outbase: folder,
      outdir: folder,
      write: false,
      bundle: true,
      format: 'cjs',
      platform: 'node',
      keepNames: true,
      banner: { js: "'use strict';" },
      // Jest refuses `import()` unless Node is given a flag, so it becomes a `require`.
      supported: { 'dynamic-import': false },
      logOverride: { 'empty-import-meta': 'error' },
      plugins: [oneFileEach(built, reached)],
    });
    for (const { path, text } of outputFiles) {
      files.set(asCommonJs(path), text + licencesFor(built.get(path) ?? ''));
    }
  }
  return files;
}

/**
 * Reads modules from `built`, and adds what they import to `reached` in place of bundling it.
 * @param {Map<string, string>} built @param {Set<string>} reached @returns {import('esbuild').Plugin}
 */
function oneFileEach(built, reached) {
  const ownUrl = "require('node:url').pathToFileURL(__filename).href";
  return {
    name: 'one-file-each',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /./ }, ({ path, kind, importer }) => {
        if (kind === 'entry-point') return { path };
        if (!built.has(importer) || ESM_ONLY.has(path)) return undefined;
        if (!path.startsWith('.')) return { path, external: true };
        reached.add(join(dirname(importer), path));
        return { path: asCommonJs(path), external: true };
      });
      // Dependencies are sought from the root, since on a first build no `dist` is there yet.
      onLoad({ filter: /./ }, ({ path }) => {
        const contents = built.get(path)?.replaceAll('import.meta.url', ownUrl);
        return contents === undefined ? undefined : { contents, resolveDir: root };
      });
    },
  };
}

/** @param {string} source */
function licencesFor(source) {
  return [...ESM_ONLY]
    .filter(([name]) => source.includes(`from '${name}'`))
    .map(([name, file]) => [name, readFileSync(join(root, 'node_modules', name, file), 'utf8')])
    .map(([name, licence]) => `/*! This file holds code of ${name}.\n\n${licence}*/\n`)
    .join('');
}
