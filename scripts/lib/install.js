import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { npm } from './run.js';
import { readStamp, unlessCurrent, writeStamp } from './stamp.js';
import { readManifest, root } from './workspace.js';

/** Installs the workspace, and builds better-sqlite3 again after a change of Node version. */
export function setUp() {
  install(root);
  const stamp = join(root, 'node_modules/.stagekit/abi');
  const builtFor = readStamp(stamp);
  if (builtFor === process.versions.modules) return;
  if (builtFor) pnpm(['rebuild', '--recursive', 'better-sqlite3'], root);
  writeStamp(stamp, process.versions.modules);
}

/** Installs what a folder's lockfile lists, unless that is already done. @param {string} folder */
export function install(folder) {
  const stamp = join(folder, 'node_modules/.stagekit/install');
  const inputs = ['pnpm-lock.yaml', 'pnpm-workspace.yaml'].map((file) => join(folder, file));
  unlessCurrent({ stamp, inputs }, () => {
    console.error(`Installing dependencies in ${folder}. The first time may take a few minutes.`);
    pnpm(
      ['install', '--frozen-lockfile', '--prod=false', '--config.confirm-modules-purge=false'],
      folder,
    );
  });
}

/**
 * Runs the pinned pnpm through npm. Corepack is not on every machine, and older ones refuse
 * the registry's current signing keys.
 * @param {string[]} args @param {string} cwd
 */
function pnpm(args, cwd) {
  const nodedir = findHeaders();
  const headers = nodedir ? [`--config.nodedir=${nodedir}`] : [];
  const pinned = `--package=${readManifest(root).packageManager}`;
  npm(['exec', '--yes', pinned, '--', 'pnpm', ...args, ...headers], { cwd });
}

/** Headers that came with this Node are sure to match it, and need no download. */
function findHeaders() {
  const prefix = join(process.execPath, '../..');
  const ofNpmPackage = join(prefix, `node_modules/node-${process.platform}-${process.arch}`);
  return [prefix, ofNpmPackage].find((path) => existsSync(join(path, 'include/node/common.gypi')));
}
