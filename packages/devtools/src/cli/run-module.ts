import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createJiti, type JitiOptions, type ModuleCache } from 'jiti';
import type { Sources } from './sources.js';

type Import = (id: string, ...rest: unknown[]) => unknown;

const HOOK = 'stagekit:imports';
const PROLOGUE = /^\s*(["']use strict["'];)?/;
const ENDINGS = ['.ts', '.mts', '.js', '.mjs', '/index.ts', '/index.js'];

const isLocal = (path: string): boolean => !/[\\/]node_modules[\\/]/.test(path);

/**
 * Runs a module and the local files that it imports afresh, and notes each in `sources`. Jiti would
 * leave plain ES modules to Node, which keeps them for good, so each file's imports pass through here.
 */
export async function runModule(
  filename: string,
  source: string,
  modules: Record<string, object>,
  sources: Sources,
): Promise<unknown> {
  const settings: JitiOptions = {
    tsconfigPaths: true,
    fsCache: false,
    moduleCache: false,
    interopDefault: false,
    tryNative: false,
  };
  const plain = createJiti(filename, settings);
  const cache: ModuleCache = {};
  const run = (path: string, text: string): unknown =>
    jiti.evalModule(text, { filename: path, async: true, forceTranspile: true, cache });

  const importsOf =
    (parent: string, fallback: Import): Import =>
    (id, ...rest) => {
      if (!/^\.\.?\//.test(id)) return fallback(id, ...rest);
      const url = plain.esmResolve(id, { parentURL: pathToFileURL(parent), try: true });
      if (url === undefined) {
        const wanted = resolve(dirname(parent), id);
        sources.add(wanted);
        for (const ending of ENDINGS) sources.add(wanted.replace(/\.m?js$/, '') + ending);
        return fallback(id, ...rest);
      }
      const path = fileURLToPath(url);
      if (!isLocal(path)) return fallback(id, ...rest);
      sources.add(path);
      if (cache[path]) return Promise.resolve(cache[path].exports);
      const text = /\.m?js$/.test(path) ? readFileSync(path, 'utf8') : '';
      if (/^\s*(import|export)\b/m.test(text)) return run(path, text);
      delete createRequire(parent).cache[path];
      return fallback(id, ...rest);
    };

  const jiti = createJiti(filename, {
    ...settings,
    virtualModules: { ...modules, [HOOK]: { importsOf } },
    transform(options) {
      const path = options.filename;
      if (path === undefined || !isLocal(path)) return { code: plain.transform(options) };
      sources.add(path);
      const hook = `jitiImport = require('${HOOK}').importsOf(${JSON.stringify(path)}, jitiImport);`;
      return { code: plain.transform(options).replace(PROLOGUE, (start) => start + hook) };
    },
  });
  return run(filename, source);
}
