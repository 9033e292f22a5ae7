// Installs the last commit in each way that users do, and runs the README's first example on it.
// With no argument it checks this Node and Node 24; `current` or a major version picks one.
import assert from 'node:assert/strict';
import { cpSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { writeFiles } from './lib/consumer.js';
import { firstExample, tryExample } from './lib/first-example.js';
import { run } from './lib/run.js';
import { entries, readManifest, root } from './lib/workspace.js';

/** @typedef {{ node: string, env: NodeJS.ProcessEnv }} Runtime */

const npmScript = process.env.npm_execpath ?? '';
assert(npmScript.endsWith('npm-cli.js'), 'Run this as `npm run check:install`.');
const scratch = mkdtempSync(join(tmpdir(), 'stagekit-install-'));

/** A user's environment, with nothing of this repository in it. @param {string} node */
function runtimeOf(node) {
  const inherited = /^npm_(package_|lifecycle_|config_local_prefix)/;
  const env = Object.fromEntries(Object.entries(process.env).filter(([k]) => !inherited.test(k)));
  const path = (process.env.PATH ?? '').split(delimiter).filter((p) => !p.includes('node_modules'));
  return { node, env: { ...env, PATH: [dirname(node), ...path].join(delimiter) } };
}

/** @param {Runtime} runtime @param {string} cwd @param {string[]} args */
function npmIn({ node, env }, cwd, args) {
  return run(node, [npmScript, ...args], { cwd, env, stdio: 'pipe', maxBuffer: 2 ** 26 });
}

/** @param {string} name */
function emptyProject(name) {
  const project = join(scratch, name.replace(/\W+/g, '-'));
  writeFiles(project, { 'package.json': JSON.stringify({ private: true, type: 'module' }) });
  return project;
}

/** The npm package `node` supplies other versions. @param {string} major */
function fetchNode(major) {
  const project = emptyProject(`node ${major}`);
  npmIn(current, project, ['install', `node@${major}`]);
  return runtimeOf(join(project, 'node_modules/node/bin/node'));
}

/** Core, the SQLite packages, and whatever else the example imports. */
function leanFolders() {
  const text = example.map(({ code }) => code).join('\n');
  const imported = entries().filter(({ rootName }) => text.includes(`'${rootName}'`));
  return new Set(['core', 'sql-backrepo', 'sqlite-backrepo', ...imported.map((e) => e.folder)]);
}

/** @param {Runtime} runtime */
function checkInstalls(runtime) {
  const major = Number.parseInt(run(runtime.node, ['-v'], { stdio: 'pipe' }).slice(1), 10);
  npmIn(runtime, clone, ['start']);
  console.log(`ok  Node ${major}: npm start in the same clone`);

  const tarball = (/** @type {string} */ name) =>
    join(clone, 'tarballs', `${name}-${readManifest(clone).version}.tgz`);
  const lean = leanFolders();
  const ways = [
    { name: 'git URL', specs: [`git+${pathToFileURL(clone)}`] },
    { name: 'root tarball', specs: [tarball('stagekit')] },
    { name: 'lean tarballs', specs: [...lean].map((f) => tarball(`stagekit-${f}`)), isLean: true },
  ];

  /** @type {string | undefined} */
  let compiled;
  for (const { name, specs, isLean } of ways) {
    const project = emptyProject(`${major} ${name}`);
    // better-sqlite3 12 may take minutes to compile, so later installs reuse the first one's build.
    const flags = ['--loglevel=http', '--no-audit', ...(compiled ? ['--ignore-scripts'] : [])];
    const log = npmIn(runtime, project, ['install', ...flags, ...specs]);
    assert.match(log, /https?:\/\/\S+\/mitt\b/, 'npm did not log its requests.');
    assert.doesNotMatch(log, /https?:\/\/\S+\/(@|%40)?stagekit/);

    const driver = join(project, 'node_modules/better-sqlite3');
    const { version } = readManifest(driver);
    assert.equal(Number.parseInt(version, 10), major < 22 ? 12 : 13);
    if (compiled) cpSync(compiled, join(driver, 'build'), { recursive: true });
    else if (existsSync(join(driver, 'build'))) compiled = join(driver, 'build');

    // React is an optional peer: the install must leave it out, and `stagekit/react` needs it.
    assert(!existsSync(join(project, 'node_modules/react')), 'React was installed unasked.');
    if (!isLean) npmIn(runtime, project, ['install', '--ignore-scripts', 'react', '@types/react']);

    const imports = new Map();
    for (const entry of entries()) {
      if (!entry.rootName || (isLean && !lean.has(entry.folder))) continue;
      imports.set(entry.rootName, isLean ? entry.name : entry.rootName);
    }
    tryExample(project, example, imports, runtime);
    console.log(`ok  Node ${major}, better-sqlite3 ${version}: ${name}`);
  }
}

const current = runtimeOf(process.execPath);
const clone = join(scratch, 'clone');
console.log(`Working in ${scratch}, which is kept if a check fails.`);
run('git', ['clone', '--quiet', root, clone]);
const example = firstExample(clone);

npmIn(current, clone, ['start']);
console.log('ok  npm start in a fresh clone');
npmIn(current, clone, ['run', 'tarballs']);

const asked = process.argv.slice(2);
for (const version of asked.length > 0 ? asked : ['current', '24']) {
  checkInstalls(version === 'current' ? current : fetchNode(version));
}
rmSync(scratch, { recursive: true });
