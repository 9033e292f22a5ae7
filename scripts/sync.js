// Writes what follows from packages/*/package.json into the root package.json and tsconfig.json.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rootFields, sourcePaths } from './lib/registers.js';
import { run } from './lib/run.js';
import { readManifest, root } from './lib/workspace.js';

const tsconfig = JSON.parse(readFileSync(join(root, 'tsconfig.json'), 'utf8'));
tsconfig.compilerOptions.paths = sourcePaths();
const files = {
  'package.json': { ...readManifest(root), ...rootFields() },
  'tsconfig.json': tsconfig,
};
for (const [name, json] of Object.entries(files)) {
  writeFileSync(join(root, name), `${JSON.stringify(json, null, 2)}\n`);
}
const biome = join(root, 'node_modules/@biomejs/biome/bin/biome');
run(process.execPath, [biome, 'format', '--write', ...Object.keys(files)], { cwd: root });
