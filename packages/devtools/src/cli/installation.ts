import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

interface Installation {
  readonly name: string;
  readonly version: string;
  readonly folder: string;
}

/** The package that this command runs from: `stagekit`, or `@stagekit/devtools` by itself. */
export function installation(): Installation {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) {
    folder = dirname(folder);
  }
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return { name, version, folder };
}

/** Whether the user installed the separate packages, so that `stagekit` is not there to import. */
export function isLean(): boolean {
  return /node_modules[\\/]@stagekit[\\/]devtools$/.test(installation().folder);
}
