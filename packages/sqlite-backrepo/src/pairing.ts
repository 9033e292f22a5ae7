import { createRequire } from 'node:module';
import { BackRepoError } from '@stagekit/core';

/**
 * Refuses a better-sqlite3 that is known to crash this Node, before its addon is loaded. Any client
 * can install one: pnpm and Yarn do not choose by `engines`, and 13's admit Nodes that it crashes.
 */
export function checkPairing(driver = installedVersion(), node = process.versions.node): void {
  const [nodeMajor = 0, nodeMinor = 0] = node.split('.').map(Number);
  const driverMajor = Number.parseInt(driver, 10);
  const isTooNew = driverMajor >= 13 && !hasNodeApi10(nodeMajor, nodeMinor);
  // Node 24.19 changed a base class of 12's objects, so that collecting one can abort.
  const isTooOld = driverMajor === 12 && nodeMajor === 24 && nodeMinor >= 19;
  if (!isTooNew && !isTooOld) return;
  const wanted = isTooNew ? 12 : 13;
  throw new BackRepoError(
    `better-sqlite3 ${driver} crashes on Node ${node}, so it was not loaded. Install ` +
      `better-sqlite3@${wanted}: put "better-sqlite3": "^${wanted}" under "pnpm.overrides" (pnpm), ` +
      '"resolutions" (Yarn) or "overrides" (npm) in package.json, and install again.' +
      (isTooNew ? ' Or move to Node 22.14 or a later 22, or to 24.' : ''),
  );
}

function hasNodeApi10(major: number, minor: number): boolean {
  if (major === 22) return minor >= 14;
  return major === 23 ? minor >= 6 : major > 23;
}

function installedVersion(): string {
  try {
    return createRequire(import.meta.url)('better-sqlite3/package.json').version;
  } catch {
    // A bundle has no manifest to read.
    return '';
  }
}
