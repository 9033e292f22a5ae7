import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import ts from 'typescript';
import { beforeAll, describe, expect, test } from 'vitest';
import { bundlerOptions, typeErrors, typeProbe, writeFiles } from '../scripts/lib/consumer.js';
import { rootFields, sourcePaths } from '../scripts/lib/registers.js';
import { entries, filesUnder, packages, readManifest, root } from '../scripts/lib/workspace.js';
import { build, runProgram, userProject } from './support/user-project.js';

const read = (path: string) => readFileSync(join(root, path), 'utf8');
const rootNames = entries().flatMap(({ rootName }) => rootName ?? []);

/** The packages imported by a folder's code, and by the declarations that its entries reach. */
function importedPackages(folder: string, entryFiles: string[] = []) {
  const declarationOf = (file: string) => file.replace(/\.js$/, '.d.ts');
  const code = filesUnder(folder).filter((file) => file.endsWith('.js'));
  const files = new Set([...code, ...entryFiles.map(declarationOf)]);
  const names = new Set<string>();
  for (const file of files) {
    for (const { fileName: name } of ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles) {
      if (name.startsWith('.')) {
        if (file.endsWith('.d.ts')) files.add(declarationOf(join(file, '..', name)));
      } else if (!isBuiltin(name)) {
        names.add(name.split('/', name.startsWith('@') ? 2 : 1).join('/'));
      }
    }
  }
  return [...names];
}

beforeAll(build);

describe('what `npm run sync` writes is current', () => {
  test.each(Object.entries(rootFields()))('%s in package.json', (field, value) => {
    expect(readManifest(root)[field]).toEqual(value);
  });

  test('paths in tsconfig.json', () => {
    expect(JSON.parse(read('tsconfig.json')).compilerOptions.paths).toEqual(sourcePaths());
  });
});

describe.each(packages())('package $folder', ({ folder, path, manifest }) => {
  const { version } = readManifest(root);
  const ours = (names = {}) => Object.keys(names).filter((name) => /^@?stagekit\b/.test(name));

  test("has its folder's name and the root's version", () => {
    expect(manifest).toMatchObject({ name: `@stagekit/${folder}`, version });
  });

  test('names other parts only as optional peers, which no client installs from a registry', () => {
    expect(ours(manifest.dependencies)).toEqual([]);
    for (const name of ours(manifest.peerDependencies)) {
      expect(manifest.peerDependencies[name]).toBe(version);
      expect(manifest.peerDependenciesMeta[name]).toEqual({ optional: true });
    }
  });

  test('declares all that it imports', () => {
    const declared = {
      [manifest.name]: '',
      ...manifest.dependencies,
      ...manifest.peerDependencies,
    };
    const entryFiles = Object.values(manifest.exports)
      .filter((file) => file.endsWith('.js'))
      .map((file) => join(path, file));
    const imported = importedPackages(join(path, 'dist'), entryFiles);
    expect(imported.filter((name) => !(name in declared))).toEqual([]);
  });
});

describe('the root package', () => {
  test('loads every entry, without the separate packages', () => {
    const folder = userProject();
    writeFiles(folder, { 'probe.ts': typeProbe('stagekit', rootNames) });
    expect(runProgram(folder, 'probe.ts')).toBe('');
    expect(importedPackages(join(root, 'dist')).filter((name) => /stagekit/.test(name))).toEqual(
      [],
    );
  });

  test.each([
    ['NodeNext', {}],
    ['bundler', bundlerOptions],
  ])('has whole types under %s resolution, without skipLibCheck', (_, options) => {
    const folder = userProject();
    writeFiles(folder, { 'probe.ts': typeProbe('stagekit', rootNames) });
    expect(typeErrors(folder, ['probe.ts'], options)).toBe('');
  });
});

test.each([
  'pnpm-lock.yaml',
  'bench/peers/pnpm-lock.yaml',
  'scripts/sqlite-13/pnpm-lock.yaml',
  'test/support/chromium/pnpm-lock.yaml',
  'test/support/postgres/pnpm-lock.yaml',
])('%s names no registry', (file) => {
  expect(read(file)).not.toMatch(/tarball:/);
});
