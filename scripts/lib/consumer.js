import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import ts from 'typescript';
import { root } from './workspace.js';

/** The compiler options of a user's project. */
export const userOptions = {
  strict: true,
  target: 'ES2022',
  module: 'NodeNext',
  jsx: 'react-jsx',
  types: [],
};

/** What a bundler's project sets instead. */
export const bundlerOptions = { module: 'ESNext', moduleResolution: 'Bundler' };

/** @param {string} folder @param {Record<string, string>} files */
export function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

/** @type {Map<string, ts.SourceFile | undefined>} */
const libraries = new Map();

/**
 * The errors that `tsc` finds in these files of a user's project, or `''`.
 * @param {string} folder @param {string[]} files @param {object} [overrides] As in tsconfig.json.
 */
export function typeErrors(folder, files, overrides) {
  const json = { compilerOptions: { ...userOptions, ...overrides }, files };
  const { options, fileNames, errors } = ts.parseJsonConfigFileContent(json, ts.sys, folder);
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getCurrentDirectory = () => folder;
  // Parsing the libraries again would be most of the time that a small program takes.
  host.getSourceFile = (name, ...rest) => {
    const isLibrary = resolve(name).startsWith(root) && /\.d\.[cm]?ts$/.test(name);
    if (!isLibrary) return getSourceFile(name, ...rest);
    if (!libraries.has(name)) libraries.set(name, getSourceFile(name, ...rest));
    return libraries.get(name);
  };
  const program = ts.createProgram(fileNames, { ...options, skipDefaultLibCheck: true }, host);
  return ts.formatDiagnostics([...errors, ...ts.getPreEmitDiagnostics(program)], host);
}

/**
 * A module that loads these entries, and compiles only if their types are whole and not `any`.
 * @param {string} core The import of core. @param {string[]} names
 */
export function typeProbe(core, names) {
  return `${names.map((name, index) => `export * as entry${index} from '${name}';`).join('\n')}
import { model, Stage, t } from '${core}';

class Note extends model('Note', { text: t.string(), next: t.ref(() => Note).optional() }) {}

export async function probe(): Promise<string | undefined> {
  const stage = await Stage.open({ Note });
  // @ts-expect-error A field keeps its type.
  stage.add(new Note({ text: 1 }));
  // @ts-expect-error A selector is checked.
  stage.on('change', 'Note.txet', () => {});
  // @ts-expect-error What a stage gives back is typed.
  stage.all(Note)[0]?.next?.txet;
  return stage.all(Note)[0]?.next?.text;
}
`;
}
