// Serves the page, and under /api the stage that every open page shares.
import { mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { Stage } from 'stagekit';
import { serve } from 'stagekit/server';
import { sqlite } from 'stagekit/sqlite';
import * as models from './models.js';
import { Item, Person } from './models.js';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const { PORT = '4100', DATABASE = here('out/packing.db') } = process.env;

mkdirSync(dirname(DATABASE), { recursive: true });
const stage = await Stage.open(models, { backRepo: sqlite(DATABASE) });
if (stage.revision === 0) {
  const cook = new Person({ name: 'Cook', hue: 25 });
  const guide = new Person({ name: 'Guide', hue: 160 });
  const driver = new Person({ name: 'Driver', hue: 235 });
  stage.add(new Item({ name: 'Stove', carrier: cook, packed: true }));
  stage.add(new Item({ name: 'Map and compass', carrier: guide, packed: true }));
  stage.add(new Item({ name: 'Tents', quantity: 2, carrier: driver }));
  stage.add(new Item({ name: 'Mugs', quantity: 3, carrier: cook }));
  stage.add(new Item({ name: 'First aid kit' }));
  await stage.commit({ message: 'Start the list' });
}

const { outputFiles } = await build({
  entryPoints: [here('app/main.tsx')],
  bundle: true,
  minify: true,
  format: 'esm',
  write: false,
});
const read = (name: string): string => readFileSync(here(`app/${name}`), 'utf8');
const files = new Map([
  ['/', { type: 'text/html', text: read('index.html') }],
  ['/style.css', { type: 'text/css', text: read('style.css') }],
  ['/main.js', { type: 'text/javascript', text: outputFiles[0]?.text }],
]);

function sendFile(request: Request): Response {
  const file = files.get(new URL(request.url).pathname);
  if (!file) return new Response('Not found', { status: 404 });
  return new Response(file.text, { headers: { 'Content-Type': `${file.type}; charset=utf-8` } });
}

const { url } = await serve(stage, { port: Number(PORT), fallback: sendFile });
console.log(`Open ${url} in two windows.`);
