import { existsSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import ts from 'typescript';
import { beforeAll, describe, expect, test } from 'vitest';
import { bundlerOptions, typeErrors, typeProbe, writeFiles } from '../scripts/lib/consumer.js';
import { entryFields, rootFields, sourcePaths } from '../scripts/lib/registers.js';
import { run } from '../scripts/lib/run.js';
import {
  entries,
  filesUnder,
  modulesOf,
  packages,
  readManifest,
  root,
} from '../scripts/lib/workspace.js';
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

  test.each(packages())('the entries of $folder', ({ manifest }) => {
    expect(manifest).toEqual({ ...manifest, ...entryFields(modulesOf(manifest)) });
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
    const entryFiles = modulesOf(manifest).map(([, file]) => join(path, file));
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

describe('a CommonJS project', () => {
  function commonJsProject(files: Record<string, string>) {
    const folder = userProject();
    writeFiles(folder, { 'package.json': '{}', ...files });
    return folder;
  }

  // Defines `differing`, which lists the exports in which `require` and `import` disagree.
  const comparison = `
    async function differing(same) {
      const found = [];
      for (const name of ${JSON.stringify(rootNames)}) {
        const [required, imported] = [require(name), await import(name)];
        const pairs = 'module.exports' in imported
          ? [['', required, imported.default]]
          : Object.keys(imported).map((key) => [key, required[key], imported[key]]);
        for (const [key, a, b] of pairs) if (!same(a, b)) found.push(name + ' ' + key);
      }
      return found;
    }`;

  test.runIf(process.features.require_module)('gets one copy of each entry under tsx', () => {
    const folder = commonJsProject({
      'main.ts': `${comparison} differing(Object.is).then(console.log);`,
    });
    expect(runProgram(folder, 'main.ts')).toBe('[]\n');
  });

  test('gets every export, and can store and back up, where no ES module can be required', () => {
    const cwd = commonJsProject({
      'main.js': `${comparison}
        const { model, Stage, t } = require('stagekit');
        const { sqlite } = require('stagekit/sqlite');
        const { backup } = require('stagekit/backup');
        const Note = model('Note', { text: t.string() });
        Stage.open({ Note }, { backRepo: sqlite('app.db') }).then(async (stage) => {
          stage.add(new Note({ text: 'kept' }));
          await stage.commit();
          await backup(stage, 'notes.xlsx');
          await stage.close();
          console.log(await differing((a, b) => typeof a === typeof b && a?.name === b?.name));
        });`,
    });
    const flags = process.features.require_module ? ['--no-experimental-require-module'] : [];
    expect(run(process.execPath, [...flags, 'main.js'], { cwd, stdio: 'pipe' })).toBe('[]\n');
    expect(existsSync(join(cwd, 'notes.xlsx'))).toBe(true);
  });

  test('meets no import() in the CommonJS build, which Jest would refuse', () => {
    const files = filesUnder(join(root, 'dist')).filter((file) => file.endsWith('.cjs'));
    const imports = (file) => ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles;
    expect(files).not.toEqual([]);
    expect(files.filter((file) => imports(file).length > 0)).toEqual([]);
  });

  test('shares its types with the ES modules beside it', () => {
    const folder = commonJsProject({
      'open.ts': `import { Stage } from 'stagekit';\nexport const open = () => Stage.open({});`,
      'main.mts': `
        import { Stage } from 'stagekit';
        import { open } from './open.js';
        export const same: ReturnType<typeof Stage.open<{}>> = open();`,
    });
    expect(typeErrors(folder, ['main.mts'], { skipLibCheck: true })).toBe('');
  });

  test.each([
    ['Node16', { module: 'Node16' }],
    ['node10', { module: 'CommonJS', moduleResolution: 'Node10' }],
  ])('has types under %s resolution', (_, options) => {
    const folder = commonJsProject({ 'probe.ts': typeProbe('stagekit', rootNames) });
    expect(typeErrors(folder, ['probe.ts'], { ...options, skipLibCheck: true })).toBe('');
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
