import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/lib/workspace.js';

const here = join(root, 'test/release');

/** Each release that is guarded: its version, the path of one of its files, and its import. */
export const releases = readdirSync(here)
  .filter((name) => /^\d+\.\d+\.\d+$/.test(name))
  .map((version) => ({
    version,
    path: (name) => join(here, version, name),
    load: (name) => import(join(here, version, name)),
  }));
