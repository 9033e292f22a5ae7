import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * @typedef {object} Manifest
 * @property {string} name
 * @property {string} version
 * @property {string} [packageManager]
 * @property {Record<string, string | import('./conditions.js').Conditions>} exports
 * @property {Record<string, string>} [bin]
 * @property {Record<string, string>} [scripts]
 * @property {Record<string, string>} [dependencies]
 * @property {Record<string, string>} [devDependencies]
 * @property {Record<string, string>} [peerDependencies]
 * @property {Record<string, { optional: boolean }>} [peerDependenciesMeta]
 * @property {{ rootExports?: Record<string, string> }} [stagekit]
 *   `rootExports` maps each of its subpaths in the root package to one of its own `exports`.
 *
 * @typedef {{ folder: string, path: string, manifest: Manifest }} Package
 *
 * @typedef {object} Entry
 * @property {string} folder
 * @property {string} name Its import from its own package, such as `@stagekit/core/testing`.
 * @property {string | undefined} rootName Its import from the root package, if it has one.
 * @property {string} built Its file in the root package, from the repository's root.
 * @property {string} source Its source file, from the repository's root.
 */

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** @param {string} folder @returns {Manifest} */
export function readManifest(folder) {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}

/** @returns {Package[]} */
export function packages() {
  return readdirSync(join(root, 'packages'))
    .sort()
    .map((folder) => ({ folder, path: join(root, 'packages', folder) }))
    .filter(({ path }) => existsSync(join(path, 'package.json')))
    .map((found) => ({ ...found, manifest: readManifest(found.path) }));
}

/** Each subpath of a package that is code, with its ES module. @param {Manifest} manifest */
export function modulesOf(manifest) {
  return Object.entries(manifest.exports).flatMap(
    /** @returns {[subpath: string, file: string][]} */ ([subpath, target]) => {
      const file = typeof target === 'string' ? target : target.import;
      return file.endsWith('.js') ? [[subpath, file]] : [];
    },
  );
}

/** Every public entry of every package. @returns {Entry[]} */
export function entries() {
  return packages().flatMap(({ folder, manifest }) => {
    const inRoot = Object.entries(manifest.stagekit?.rootExports ?? {});
    return modulesOf(manifest).map(([subpath, file]) => {
      const rootSubpath = inRoot.find(([, own]) => own === subpath)?.[0];
      return {
        folder,
        name: posix.join(manifest.name, subpath),
        rootName: rootSubpath && posix.join('stagekit', rootSubpath),
        built: inRootPackage(folder, file),
        source: file.replace('./dist/', `./packages/${folder}/src/`).replace(/\.js$/, '.ts'),
      };
    });
  });
}

/** Where the root package keeps a package's built file. @param {string} folder @param {string} file */
export function inRootPackage(folder, file) {
  return file.replace('./dist/', `./dist/${folder}/`);
}

/** The files under a folder, less installed and built ones. @param {string} folder @returns {string[]} */
export function filesUnder(folder) {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => name !== 'node_modules' && name !== 'dist')
    .flatMap((item) => {
      const path = join(folder, item.name);
      return item.isDirectory() ? filesUnder(path) : [path];
    })
    .sort();
}
