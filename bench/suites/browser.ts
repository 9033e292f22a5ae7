import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { root } from '../../scripts/lib/workspace.js';
import type { Row } from '../lib/row.js';

const BUDGET = 25_000;

/** Bundling for the browser fails if anything imports from Node, since no shim is offered. */
async function gzippedSize(contents: string): Promise<number> {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: root },
    // Without the workspace's `paths`, imports reach the built package as a user's do.
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    external: ['react'],
    write: false,
  });
  return gzipSync(outputFiles[0]?.contents ?? '', { level: 9 }).length;
}

function bundleRow(name: string, title: string, fromCore: string): Row {
  const contents = `export ${fromCore} from 'stagekit';
export * from 'stagekit/http';
export * from 'stagekit/react';`;
  return {
    name,
    title: `${title}, with http and every hook, minified and gzipped`,
    unit: 'bytes',
    target: 1,
    floor: ['budget', async () => BUDGET],
    stagekit: () => gzippedSize(contents),
  };
}

export const rows: Row[] = [
  bundleRow('bundle-app', 'What a page needs of core', '{ model, t, Stage, undoStack }'),
  bundleRow('bundle-all', 'Every export of core', '*'),
];
