// Writes what follows from packages/*/package.json into those, the root's and tsconfig.json.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { entryFields, rootFields, sourcePaths } from './lib/registers.js';
import { run } from './lib/run.js';
import { modulesOf, packages, readManifest, root } from './lib/workspace.js';

const tsconfig = JSON.parse(readFileSync(join(root, 'tsconfig.json'), 'utf8'));
tsconfig.compilerOptions.paths = sourcePaths();
const parts = packages().map(({ folder, manifest }) => [
  `packages/${folder}/package.json`,
  { ...manifest, ...entryFields(modulesOf(manifest)) },
]);
const files = {
  ...Object.fromEntries(parts),
  'package.json': { ...readManifest(root), ...rootFields() },
  'tsconfig.json': tsconfig,
};
for (const [name, json] of Object.entries(files)) {
  writeFileSync(join(root, name), `${JSON.stringify(json, null, 2)}\n`);
}
const biome = join(root, 'node_modules/@biomejs/biome/bin/biome');
run(process.execPath, [biome, 'format', '--write', ...Object.keys(files)], { cwd: root });
