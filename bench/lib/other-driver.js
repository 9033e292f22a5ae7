// Preloaded on a Node that is not the workspace's. Every subject then imports or requires the
// better-sqlite3 that is installed in STAGEKIT_BENCH_DRIVER_HOME.
import Module, { createRequire, register } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isMainThread } from 'node:worker_threads';

const require = createRequire(join(process.env.STAGEKIT_BENCH_DRIVER_HOME ?? '', 'package.json'));
const files = new Map(
  ['better-sqlite3', 'better-sqlite3/package.json'].map((name) => [name, require.resolve(name)]),
);

/** The hook for `import`, which Node runs on a thread of its own. @type {import('node:module').ResolveHook} */
export function resolve(specifier, context, next) {
  const file = files.get(specifier);
  return next(file ? pathToFileURL(file).href : specifier, context);
}

if (isMainThread) {
  register(import.meta.url);
  // Node 20 has no public hook for `require`.
  const resolveFilename = Reflect.get(Module, '_resolveFilename');
  /** @param {string} request @param {unknown[]} rest */
  const redirected = (request, ...rest) =>
    files.get(request) ?? resolveFilename.call(Module, request, ...rest);
  Reflect.set(Module, '_resolveFilename', redirected);
}
