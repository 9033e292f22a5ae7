import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

const source = fileURLToPath(new URL('../src', import.meta.url));
/** Each may import only from itself and those before it. */
const LAYERS = ['schema', 'records', 'state', 'objects', 'commits', 'stage', 'index.ts', 'testing'];

const files = readdirSync(source, { recursive: true }).filter((file) => file.endsWith('.ts'));
const layerOf = (file) => LAYERS.indexOf(file.split(sep)[0]);

/** Every import of a file, whether of types, dynamic or passed on. */
function importsOf(file) {
  const { importedFiles } = ts.preProcessFile(readFileSync(join(source, file), 'utf8'));
  return importedFiles.map(({ fileName }) => fileName);
}

test('every file of core is in a layer', () => {
  expect(files.length).toBeGreaterThan(100);
  expect(files.filter((file) => layerOf(file) < 0)).toEqual([]);
});

test('no layer imports from a later one, and none needs more than mitt and node-diff3', () => {
  const offences = files.flatMap((file) =>
    importsOf(file)
      .filter((name) => {
        if (!name.startsWith('.')) return !['mitt', 'node-diff3'].includes(name);
        const target = relative(source, join(source, dirname(file), name)).replace(/js$/, 'ts');
        return layerOf(target) < 0 || layerOf(target) > layerOf(file);
      })
      .map((name) => `${file} imports ${name}`),
  );
  expect(offences).toEqual([]);
});
