// Installs Stagekit in each way that users do, and runs the README's first example on it.
import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { writeFiles } from '../lib/consumer.js';
import { firstExample, tryExample } from '../lib/first-example.js';
import { run } from '../lib/run.js';
import { entries, readManifest, root } from '../lib/workspace.js';
import { documented, emptyProject, nodeIn, npmIn, scratch, tarball } from './project.js';

/** @typedef {import('./project.js').Runtime} Runtime */

const example = firstExample(root);

/** Every runtime uses one clone, as someone does who switches between Nodes. */
function clone() {
  const folder = join(scratch, 'clone');
  if (!existsSync(folder)) run('git', ['clone', '--quiet', root, folder]);
  return folder;
}

/** The arguments of the README's install command. */
function fromGit() {
  const command = /^npm install (.*)git\+</m.exec(readFileSync(join(root, 'README.md'), 'utf8'));
  assert(command, 'The README has no install command.');
  return [...(command[1]?.match(/\S+/g) ?? []), `git+${pathToFileURL(clone())}`];
}

/** Core, the SQLite packages, and whatever else the example imports. */
function leanFolders() {
  const text = example.map(({ code }) => code).join('\n');
  const imported = entries().filter(({ rootName }) => text.includes(`'${rootName}'`));
  return new Set(['core', 'sql-backrepo', 'sqlite-backrepo', ...imported.map((e) => e.folder)]);
}

/** @param {Runtime} runtime */
function tryStart(runtime) {
  const output = npmIn(runtime, clone(), ['start']);
  assert((output.match(/^Installing /gm) ?? []).length <= 2, output);
  assert.doesNotMatch(output, /gyp|Progress:/);
}

/** @param {Runtime} runtime @param {string} project */
function tryInit(runtime, project) {
  npmIn(runtime, project, ['exec', '--no', 'stagekit', 'init', 'my-app']);
  for (const command of ['install', 'start']) npmIn(runtime, join(project, 'my-app'), [command]);
}

/** npm may nest an overridden driver under the package that uses it. @param {string} user */
function driverOf(user) {
  return dirname(createRequire(join(user, 'package.json')).resolve('better-sqlite3/package.json'));
}

/** Adds the manual's override to a project. @param {string} project */
function addOverride(project) {
  const override = JSON.parse(documented('overrides.json')['overrides.json'] ?? '');
  const manifest = { ...readManifest(project), ...override };
  writeFiles(project, { 'package.json': JSON.stringify(manifest) });
}

/** Tries `npm start` in a clone, and each way of installing. @param {Runtime} runtime */
export function tryInstalls(runtime) {
  const { node, napi } = JSON.parse(
    nodeIn(runtime, scratch, ['-p', 'JSON.stringify(process.versions)']),
  );
  const label = `Node ${node}, npm ${/^\d+/m.exec(npmIn(runtime, scratch, ['-v']))}`;
  const wanted = Number(napi) >= 10 ? 13 : 12;
  // npm chooses by `engines`, and those of 13 admit every Node from 22.
  const needsOverride = wanted === 12 && Number.parseInt(node, 10) >= 22;
  tryStart(runtime);
  console.log(`ok  ${label}: npm start in a clone`);

  const lean = leanFolders();
  const ways = [
    { name: 'git URL', specs: fromGit() },
    { name: 'root tarball', specs: [tarball()] },
    { name: 'lean tarballs', specs: [...lean].map(tarball), isLean: true },
  ];

  /** @type {string | undefined} */
  let compiled;
  for (const { name, specs, isLean } of ways) {
    const project = emptyProject(`${node} ${name}`);
    // better-sqlite3 12 may take minutes to compile, so later installs reuse the first one's build.
    const flags = ['--loglevel=http', '--no-audit', ...(compiled ? ['--ignore-scripts'] : [])];
    const install = ['install', ...flags, ...specs.filter((spec) => spec.startsWith('--'))];
    const log = npmIn(runtime, project, ['install', ...flags, ...specs]);
    assert.match(log, /https?:\/\/\S+\/mitt\b/, 'npm did not log its requests.');
    assert.doesNotMatch(log, /https?:\/\/\S+\/(@|%40)?stagekit/);

    // React is an optional peer: the install must leave it out, and `stagekit/react` needs it.
    assert(!existsSync(join(project, 'node_modules/react')), 'React was installed unasked.');
    if (!isLean) npmIn(runtime, project, [...install, 'react', '@types/react']);

    const imports = new Map();
    for (const entry of entries()) {
      if (!entry.rootName || (isLean && !lean.has(entry.folder))) continue;
      imports.set(entry.rootName, isLean ? entry.name : entry.rootName);
    }
    if (needsOverride) {
      const refusal = /exit code 1\n.*BackRepoError: .*Install better-sqlite3@12/s;
      assert.throws(() => tryExample(project, example, imports, runtime), refusal);
      addOverride(project);
      npmIn(runtime, project, install);
    }

    const driver = driverOf(
      join(project, 'node_modules', isLean ? '@stagekit/sqlite-backrepo' : 'stagekit'),
    );
    const { version } = readManifest(driver);
    assert.equal(Number.parseInt(version, 10), wanted);
    if (compiled) cpSync(compiled, join(driver, 'build'), { recursive: true });
    else if (existsSync(join(driver, 'build'))) compiled = join(driver, 'build');

    tryExample(project, example, imports, runtime);
    if (name === 'git URL') tryInit(runtime, project);
    const mend = needsOverride ? ', refused until the override was added' : '';
    console.log(`ok  ${label}, better-sqlite3 ${version}: ${name}${mend}`);
  }
}
