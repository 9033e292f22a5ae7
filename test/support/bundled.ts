import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { buildSync } from 'esbuild';
import { root } from '../../scripts/lib/workspace.js';

const FOLDER = join(root, 'node_modules/.stagekit/scripts');
const REQUIRE = `import { createRequire as requireAt } from 'node:module';
const require = requireAt(import.meta.url);`;

const made = new Map();

/** A script with the source that it imports, as one file. Node starts that in a fifth of the time. */
export function bundled(script: string): string {
  if (made.has(script)) return made.get(script);
  const [{ text }] = buildSync({
    entryPoints: [script],
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    external: ['better-sqlite3', 'pg'],
    banner: { js: REQUIRE },
    tsconfig: join(root, 'tsconfig.json'),
    write: false,
  }).outputFiles;
  // Another test file may be starting the same script.
  const file = join(FOLDER, `${relative(root, script).replace(/\W/g, '-')}.mjs`);
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(`${file}.${process.pid}`, text);
  renameSync(`${file}.${process.pid}`, file);
  made.set(script, file);
  return file;
}
