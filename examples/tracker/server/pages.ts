// Bundles the page at the start, and serves it. A real app would have Vite or the like do this.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, transform } from 'esbuild';
import { Hono } from 'hono';
import { compress } from 'hono/compress';
import { getMimeType } from 'hono/utils/mime';

const inApp = (name: string): string => fileURLToPath(new URL(`../app/${name}`, import.meta.url));

const { outputFiles } = await build({
  entryPoints: [inApp('main.tsx'), inApp('style.css')],
  entryNames: '[name]-[hash]',
  bundle: true,
  minify: true,
  splitting: true,
  format: 'esm',
  loader: { '.woff2': 'file' },
  outdir: 'assets',
  write: false,
});
const assets = new Map(
  outputFiles.map((file) => [`/assets/${basename(file.path)}`, file.contents]),
);
const html = readFileSync(inApp('index.html'), 'utf8').replace(
  /(\/assets\/\w+)\.\w+/g,
  (plain, name) => [...assets.keys()].find((path) => path.startsWith(`${name}-`)) ?? plain,
);

// The worker is told of every chunk, since a page may first need one while it is offline.
const files = JSON.stringify(['/', ...assets.keys()]);
const version = createHash('sha256').update(files).update(html).digest('hex');
const worker = await transform(readFileSync(inApp('service-worker.ts'), 'utf8'), {
  loader: 'ts',
  define: { FILES: files, VERSION: JSON.stringify(version) },
});

export const pages = new Hono()
  .use(compress())
  .get('/service-worker.js', (c) => c.body(worker.code, 200, { 'Content-Type': 'text/javascript' }))
  .get('/assets/*', (c) => {
    const contents = assets.get(c.req.path);
    if (!contents) return c.notFound();
    return c.body(new Uint8Array(contents), 200, {
      'Content-Type': getMimeType(c.req.path) ?? '',
      'Cache-Control': 'max-age=31536000, immutable',
    });
  })
  .get('*', (c) => c.html(html));
