// Bundles the page at the start, and serves it. A real app would have Vite or the like do this.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { Hono } from 'hono';
import { compress } from 'hono/compress';
import { getMimeType } from 'hono/utils/mime';

const inApp = (name: string): string => fileURLToPath(new URL(`../app/${name}`, import.meta.url));

const { outputFiles } = await build({
  entryPoints: [inApp('main.tsx'), inApp('style.css')],
  bundle: true,
  minify: true,
  splitting: true,
  format: 'esm',
  loader: { '.woff2': 'file' },
  outdir: 'assets',
  write: false,
});
const html = readFileSync(inApp('index.html'), 'utf8');

export const pages = new Hono().use(compress());
for (const { path, contents } of outputFiles) {
  const headers = { 'Content-Type': getMimeType(path) ?? '' };
  pages.get(`/assets/${basename(path)}`, (c) => c.body(new Uint8Array(contents), 200, headers));
}
pages.get('*', (c) => c.html(html));
