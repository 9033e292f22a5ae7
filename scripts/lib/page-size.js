import { relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { root } from './workspace.js';

/** The target for the bytes that a synced React page loads before it can run. It is not met. */
export const PAGE_BUDGET = 45_000;

/** What such a page loads today, rounded up. A test keeps it from growing. */
export const PAGE_CEILING = 70_500;

/** What such a page imports. */
export const SYNCED_PAGE = `export { model, t, Stage, undoStack } from 'stagekit';
export { http } from 'stagekit/http';
export * from 'stagekit/react';`;

/**
 * Bundles a page from the built package, minified and with code splitting, leaving React out. Each
 * file is gzipped alone, as it is served. No shim is offered, so an import from Node is an error.
 * @param {string} [contents] The page's source.
 * @returns {Promise<{ first: number, lazy: number }>} The bytes of the entry with the chunks that it
 * imports statically, and of the rest, which load on demand.
 */
export async function measurePage(contents = SYNCED_PAGE) {
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: root },
    absWorkingDir: root,
    // Without the workspace's `paths`, imports reach the built package as a user's do.
    tsconfigRaw: {},
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    external: ['react'],
    outdir: 'page',
    write: false,
    metafile: true,
  });
  const loadedFirst = new Set(['page/stdin.js']);
  // A set's iterator also visits what is added on the way.
  for (const file of loadedFirst) {
    const output = metafile.outputs[file];
    if (!output) throw new Error(`The bundle has no file named ${file}.`);
    for (const { path, kind, external } of output.imports) {
      if (kind === 'import-statement' && !external) loadedFirst.add(path);
    }
  }
  const sizes = { first: 0, lazy: 0 };
  for (const { path, contents } of outputFiles) {
    const isFirst = loadedFirst.has(relative(root, path).replaceAll('\\', '/'));
    sizes[isFirst ? 'first' : 'lazy'] += gzipSync(contents, { level: 9 }).length;
  }
  return sizes;
}
