import { existsSync, realpathSync, rmSync, symlinkSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { npm } from './run.js';
import { readStamp, unlessCurrent, writeStamp } from './stamp.js';
import { packages, readManifest, root } from './workspace.js';

const DRIVER = 'node_modules/better-sqlite3';

/**
 * Installs the workspace with the better-sqlite3 that suits this Node. The lockfile has 12, since
 * 13 needs Node 22. Later Nodes get 13, since 12 crashes when it is compiled for a recent Node 24.
 */
export function setUp() {
  const stamp = join(root, 'node_modules/.stagekit/abi');
  const lastAbi = readStamp(stamp) ?? process.versions.modules;
  const isOtherNode = lastAbi !== process.versions.modules;
  if (isOtherNode) rmSync(join(root, 'node_modules/.stagekit/install'), { force: true });

  if (Number.parseInt(process.versions.node, 10) >= 22) {
    install(root, ['--ignore-scripts']);
    linkDriver(join(root, 'scripts/sqlite-13'));
  } else {
    install(root);
    if (isOtherNode) pnpm(['rebuild', '--recursive', 'better-sqlite3'], root);
  }
  writeStamp(stamp, process.versions.modules);
}

/** Points the workspace at the better-sqlite3 of another folder. @param {string} folder */
function linkDriver(folder) {
  install(folder);
  const target = realpathSync(join(folder, DRIVER));
  for (const user of [root, ...packages().map(({ path }) => path)]) {
    const link = join(user, DRIVER);
    if (!existsSync(link) || realpathSync(link) === target) continue;
    unlinkSync(link);
    symlinkSync(target, link, 'junction');
  }
}

/**
 * Installs what a folder's lockfile lists, unless that is already done.
 * @param {string} folder @param {string[]} [flags]
 */
export function install(folder, flags = []) {
  const stamp = join(folder, 'node_modules/.stagekit/install');
  const inputs = ['pnpm-lock.yaml', 'pnpm-workspace.yaml'].map((file) => join(folder, file));
  unlessCurrent({ stamp, inputs }, () => {
    console.error(`Installing dependencies in ${folder}. The first time may take a few minutes.`);
    const unattended = ['--prod=false', '--config.confirm-modules-purge=false'];
    pnpm(['install', '--frozen-lockfile', ...unattended, ...flags], folder);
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
