import { join, resolve } from 'node:path';
import { build } from 'esbuild';

/** Bundles the parts of the release that run beside the current build in a test. */
export async function freezeBundles({ checkout, folder }) {
  const built = (name) => join(checkout, 'dist', name, 'index.js');
  const alias = {
    stagekit: built('core'),
    'stagekit/sqlite': built('sqlite-backrepo'),
    'stagekit/postgres': built('postgres-backrepo'),
  };
  /** Leaves core out, to be imported from `path`. */
  const coreFrom = (path) => ({
    name: 'core',
    setup: ({ onResolve }) =>
      onResolve({ filter: /^stagekit|^\..*index\.js$/ }, (found) => {
        const file = alias[found.path] ?? resolve(found.resolveDir, found.path);
        return file === built('core') ? { path, external: true } : { path: file };
      }),
  });
  const bundle = (name, entry, plugins) =>
    build({
      entryPoints: [entry],
      outfile: join(folder, 'frozen', name),
      bundle: true,
      minify: true,
      format: 'esm',
      external: ['better-sqlite3', 'kysely', 'pg', 'node:*'],
      tsconfigRaw: {},
      banner: { js: '// Written by test/release/freeze.ts.' },
      plugins,
    });

  await bundle('core.js', built('core'), []);
  await bundle('http.js', built('server/http'), [coreFrom('./core.js')]);
  await bundle('live-process.js', join(folder, 'program/live-process.ts'), [coreFrom('./core.js')]);
  await bundle('testing.js', built('core/testing'), [coreFrom('stagekit')]);
}
