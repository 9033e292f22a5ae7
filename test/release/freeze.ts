// Has a release write what the tests beside this file hold the current build to. See README.md.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { run } from '../../scripts/lib/run.js';
import { root } from '../../scripts/lib/workspace.js';
import { freezeBundles } from './freeze/bundles.js';
import { freezeStored } from './freeze/stored.js';
import { freezeApi, freezeDocs } from './freeze/texts.js';

const PARTS = { api: freezeApi, docs: freezeDocs, bundles: freezeBundles, stored: freezeStored };

const [from, ...chosen] = process.argv.slice(2);
if (!from || chosen.some((part) => !(part in PARTS))) {
  console.error(`Usage: freeze.ts <commit or built checkout> [${Object.keys(PARTS).join('] [')}]`);
  process.exit(2);
}

const scratch = mkdtempSync(join(tmpdir(), 'stagekit-freeze-'));
try {
  const checkout = /^[0-9a-f]{7,40}$/.test(from) ? build(from) : resolve(from);
  const { version } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
  const folder = join(root, 'test/release', version);
  for (const part of chosen.length > 0 ? chosen : Object.keys(PARTS)) {
    await PARTS[part]({ checkout, folder, scratch });
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

function build(commit) {
  const checkout = join(scratch, 'checkout');
  run('git', ['clone', '--quiet', '--shared', '--no-checkout', root, checkout]);
  run('git', ['checkout', '--quiet', commit], { cwd: checkout });
  for (const script of ['setup', 'build']) {
    run(process.execPath, [`scripts/${script}.js`], { cwd: checkout });
  }
  return checkout;
}
