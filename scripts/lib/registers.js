import { conditionsOf } from './conditions.js';
import { entries, inRootPackage, packages } from './workspace.js';

/** The fields of a package.json by which its entries are found. @param {[subpath: string, file: string][]} modules */
export function entryFields(modules) {
  const exported = modules.map(([subpath, file]) => [subpath, conditionsOf(file)]);
  const types = new Map(modules.map(([subpath, file]) => [subpath, file.replace(/js$/, 'd.ts')]));
  const below = [...types].filter(([subpath]) => subpath !== '.');
  const paths = sorted(below.map(([subpath, file]) => [subpath.replace('./', ''), [file]]));
  return {
    exports: sorted([...exported, ['./package.json', './package.json']]),
    // TypeScript's `node10` resolution, which ts-jest often uses, does not read `exports`.
    types: types.get('.'),
    typesVersions: paths && { '*': paths },
  };
}

/** The fields of the root package.json that follow from the packages' own. */
export function rootFields() {
  const exported = entries().flatMap(
    /** @returns {[string, string][]} */ ({ rootName, built }) =>
      rootName ? [[rootName.replace('stagekit', '.'), built]] : [],
  );
  const bin = packages().flatMap(({ folder, manifest }) =>
    Object.entries(manifest.bin ?? {}).map(([name, file]) => [name, inRootPackage(folder, file)]),
  );
  const dependencies = outside('dependencies');
  const peers = outside('peerDependencies').filter(([peer]) =>
    dependencies.every(([name]) => name !== peer),
  );
  return {
    ...entryFields(exported),
    bin: sorted(bin),
    dependencies: sorted(dependencies),
    peerDependencies: sorted(peers),
    // Someone who never imports `stagekit/react` should not be given React.
    peerDependenciesMeta: sorted(peers.map(([name]) => [name, { optional: true }])),
  };
}

/** The `paths` of tsconfig.json, by which every entry resolves to its source. */
export function sourcePaths() {
  return sorted(
    entries().flatMap(({ name, rootName, source }) =>
      (rootName ? [name, rootName] : [name]).map((specifier) => [specifier, [source]]),
    ),
  );
}

/** What the packages need from a registry. @param {'dependencies' | 'peerDependencies'} kind */
function outside(kind) {
  /** @type {Map<string, string>} */
  const ranges = new Map();
  for (const { manifest } of packages()) {
    for (const [name, range] of Object.entries(manifest[kind] ?? {})) {
      if (name.startsWith('@stagekit/')) continue;
      const other = ranges.get(name) ?? range;
      if (other !== range) {
        throw new Error(`${manifest.name} wants ${name} ${range}, and another package ${other}.`);
      }
      ranges.set(name, range);
    }
  }
  return [...ranges];
}

/** An object in key order, or nothing when it would be empty. @param {unknown[][]} pairs */
function sorted(pairs) {
  pairs.sort(([a], [b]) => (String(a) < String(b) ? -1 : 1));
  return pairs.length > 0 ? Object.fromEntries(pairs) : undefined;
}
