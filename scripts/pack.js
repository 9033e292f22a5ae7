// Packs the root package and each of its parts into the folder given, or into `tarballs`.
import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { npm } from './lib/run.js';
import { packages, root } from './lib/workspace.js';

const destination = resolve(process.argv[2] ?? join(root, 'tarballs'));
mkdirSync(destination, { recursive: true });
for (const cwd of [root, ...packages().map(({ path }) => path)]) {
  npm(['pack', '--silent', '--pack-destination', destination], { cwd });
}
