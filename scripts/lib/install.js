import { existsSync, realpathSync, rmSync, symlinkSync, unlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { npm } from './run.js';
import { readStamp, unlessCurrent, writeStamp } from './stamp.js';
import { packages, readManifest, root } from './workspace.js';

const DRIVER = 'node_modules/better-sqlite3';

/**
 * Installs the workspace with the better-sqlite3 that suits this Node. The lockfile has 12, since
 * 13 needs Node-API 10. A Node with that gets 13, since 12 crashes when compiled for a recent 24.
 */
export function setUp() {
  const stamp = join(root, 'node_modules/.stagekit/abi');
  const takes13 = Number(process.versions.napi) >= 10;
  // Node 22.13 and 22.14 have the same ABI, and need different drivers.
  const abi = takes13 ? 'Node-API 10' : process.versions.modules;
  const isOtherNode = (readStamp(stamp) ?? abi) !== abi;
  if (isOtherNode) rmSync(join(root, 'node_modules/.stagekit/install'), { force: true });

  if (takes13) {
    install(root, ['--ignore-scripts']);
    linkDriver(join(root, 'scripts/sqlite-13'));
  } else {
    install(
      root,
      [],
      'Installing dependencies and compiling SQLite, which may take a few minutes.',
    );
    if (isOtherNode) pnpm(['rebuild', '--recursive', 'better-sqlite3'], root);
  }
  writeStamp(stamp, abi);
}

/** Points the workspace at the better-sqlite3 of another folder. @param {string} folder */
function linkDriver(folder) {
  install(folder, [], 'Installing SQLite.');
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
 * @param {string} [notice] All that is printed, unless the install fails.
 */
export function install(folder, flags = [], notice = noticeFor(folder)) {
  const stamp = join(folder, 'node_modules/.stagekit/install');
  const inputs = ['pnpm-lock.yaml', 'pnpm-workspace.yaml'].map((file) => join(folder, file));
  unlessCurrent({ stamp, inputs }, () => {
    console.error(notice);
    const unattended = ['--prod=false', '--config.confirm-modules-purge=false'];
    pnpm(['install', '--frozen-lockfile', ...unattended, ...flags], folder);
  });
}

/** @param {string} folder */
function noticeFor(folder) {
  const place = relative(root, folder);
  return `Installing dependencies${place && ` in ${place}`}, which may take a minute.`;
}

/**
 * Runs the pinned pnpm through npm. Corepack is not on every machine, and older ones refuse
 * the registry's current signing keys.
 * @param {string[]} args @param {string} cwd
 */
function pnpm(args, cwd) {
  const nodedir = findHeaders(process.execPath);
  const headers = nodedir ? [`--config.nodedir=${nodedir}`] : [];
  const pinned = `--package=${readManifest(root).packageManager}`;
  npm(['exec', '--yes', pinned, '--', 'pnpm', ...args, ...headers], { cwd, stdio: 'pipe' });
}

/** Headers that came with a Node are sure to match it, and need no download. @param {string} node */
export function findHeaders(node) {
  const prefix = join(node, '../..');
  const ofNpmPackage = join(prefix, `node_modules/node-${process.platform}-${process.arch}`);
  return [prefix, ofNpmPackage].find((path) => existsSync(join(path, 'include/node/common.gypi')));
}
