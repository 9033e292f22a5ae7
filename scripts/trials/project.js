// Users' projects in a scratch folder, each with the Node and npm that it is tried on.
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { codeBlocks } from '../lib/code-blocks.js';
import { writeFiles } from '../lib/consumer.js';
import { findHeaders } from '../lib/install.js';
import { run } from '../lib/run.js';
import { readManifest, root } from '../lib/workspace.js';

/** @typedef {{ node: string, npm: string, env: NodeJS.ProcessEnv }} Runtime */

const ownNpm = process.env.npm_execpath ?? '';
assert(ownNpm.endsWith('npm-cli.js'), 'Run this as `npm run check:install`.');

/** The folder that holds every project. */
export const scratch = mkdtempSync(join(tmpdir(), 'stagekit-install-'));

/** A user's environment, with nothing of this repository in it. @param {string} node @returns {Runtime} */
function runtimeOf(node, npm = ownNpm) {
  const inherited = /^npm_(package_|lifecycle_|config_local_prefix)/;
  const env = Object.fromEntries(Object.entries(process.env).filter(([k]) => !inherited.test(k)));
  const path = (process.env.PATH ?? '').split(delimiter).filter((p) => !p.includes('node_modules'));
  const PATH = [dirname(node), ...path].join(delimiter);
  // Unoptimised, SQLite compiles in a fraction of the time.
  const compiler = { CFLAGS: '-O0', CXXFLAGS: '-O0', npm_config_nodedir: findHeaders(node) };
  return { node, npm, env: { ...env, ...compiler, PATH } };
}

/** @type {Map<string, string>} */
const fetched = new Map();

/** The folder of a package that is installed once. @param {string} name @param {string} version */
function fetchOnce(name, version) {
  const spec = `${name}@${version}`;
  const project = fetched.get(spec) ?? emptyProject(spec);
  if (!fetched.has(spec)) npmIn(runtimeOf(process.execPath), project, ['install', spec]);
  fetched.set(spec, project);
  return join(project, 'node_modules', name);
}

/**
 * A Node, from the npm package `node` unless it is `current`, with this npm or another.
 * @param {string} version @param {string} [npmVersion]
 */
export function runtime(version, npmVersion) {
  const node =
    version === 'current' ? process.execPath : join(fetchOnce('node', version), 'bin/node');
  return runtimeOf(node, npmVersion && join(fetchOnce('npm', npmVersion), 'bin/npm-cli.js'));
}

/** Runs Node, and gives what it printed. @param {Runtime} runtime @param {string} cwd @param {string[]} args */
export function nodeIn({ node, env }, cwd, args) {
  return run(node, args, { cwd, env, stdio: 'pipe' });
}

/** Runs npm, and gives what it printed. @param {Runtime} runtime @param {string} cwd @param {string[]} args */
export function npmIn(runtime, cwd, args) {
  return nodeIn(runtime, cwd, [runtime.npm, ...args]);
}

/** A new folder with a package.json. @param {string} name @param {object} [manifest] */
export function emptyProject(name, manifest = { type: 'module' }) {
  const project = mkdtempSync(join(scratch, `${name.replace(/\W+/g, '-')}-`));
  writeFiles(project, { 'package.json': JSON.stringify({ private: true, ...manifest }) });
  return project;
}

/** Where `scripts/pack.js` is asked to put the tarballs. */
export const tarballs = join(scratch, 'tarballs');

/** The tarball of one package, or else of the root package. @param {string} [folder] */
export function tarball(folder) {
  const name = folder ? `stagekit-${folder}` : 'stagekit';
  return join(tarballs, `${name}-${readManifest(root).version}.tgz`);
}

/** Files as the manual gives them. @param {string[]} names */
export function documented(...names) {
  const blocks = codeBlocks(readFileSync(join(root, 'docs/tools.md'), 'utf8'));
  return Object.fromEntries(
    names.map((name) => {
      const block = blocks.find(({ file }) => file === name);
      assert(block, `docs/tools.md has no ${name}.`);
      return [name, block.code];
    }),
  );
}
