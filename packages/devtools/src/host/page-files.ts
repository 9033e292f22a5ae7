import { readdir, readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { StageError } from '@stagekit/core';
import type { Setup } from '../shared/protocol.js';

const isSource = import.meta.url.endsWith('.ts');
const FOLDER = new URL(isSource ? '../../dist/page/' : '../page/', import.meta.url);

const TYPES: Readonly<Record<string, string>> = {
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
  '.txt': 'text/plain; charset=utf-8',
};

async function readAll(): Promise<Map<string, Uint8Array<ArrayBuffer>>> {
  try {
    const files = new Map<string, Uint8Array<ArrayBuffer>>();
    for (const name of await readdir(FOLDER))
      files.set(name, await readFile(new URL(name, FOLDER)));
    return files;
  } catch (cause) {
    const reason = 'The page of the devtools is not built. Run `npm run build` in Stagekit.';
    throw new StageError('USAGE', reason, { cause });
  }
}

/** Answers with a file of the built page, and with the page itself for the path of any view. */
export async function pageFiles(setup: Setup): Promise<(path: string) => Response> {
  const files = await readAll();
  const json = JSON.stringify(setup).replaceAll('<', '\\u003c');
  const html = new TextDecoder().decode(files.get('index.html')).replace('"SETUP"', () => json);
  return (path) => {
    const name = /^\/assets\/(.*)/.exec(path)?.[1];
    if (name === undefined) {
      return new Response(html, { headers: { 'content-type': 'text/html; charset=utf-8' } });
    }
    const [file, type] = [files.get(name), TYPES[extname(name)]];
    if (!file || !type) return new Response('There is no such file.', { status: 404 });
    // Each name holds a hash of the content.
    const headers = { 'content-type': type, 'cache-control': 'max-age=31536000, immutable' };
    return new Response(file, { headers });
  };
}
