// Builds each package into its own `dist`, and gathers those into the root package's.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import ts from 'typescript';
import { filesForBrowser } from './lib/browser.js';
import { filesForRequire } from './lib/commonjs.js';
import { asCommonJs, forBrowser, servesBrowser, servesRequire } from './lib/conditions.js';
import { replaceFile, replaceFolder } from './lib/output.js';
import { npm } from './lib/run.js';
import { entries, filesUnder, modulesOf, packages, root } from './lib/workspace.js';

await compile();
gather();

async function compile() {
  const modules = emit();
  const entryFiles = packages().flatMap(({ path, manifest }) =>
    modulesOf(manifest).map(([, file]) => join(path, file)),
  );
  const files = [
    ...modules,
    ...(await filesForRequire(entryFiles, modules)),
    ...filesForBrowser(modules),
  ];
  for (const { path, manifest } of packages()) {
    const dist = join(path, 'dist');
    const own = files.filter(([file]) => file.startsWith(dist + sep));
    replaceFolder(dist, new Map(own), isAsset);
    replaceFile(join(path, 'LICENSE'), readFileSync(join(root, 'LICENSE')));
    if (manifest.scripts?.['build:assets'])
      npm(['run', 'build:assets'], { cwd: path, stdio: 'pipe' });
  }
}

/** Whatever the compiler wrote is a declaration, has one beside it, or serves `require` or browsers. @param {string} file */
function isAsset(file) {
  if (servesBrowser(file)) return false;
  if (file.endsWith('.js')) return !existsSync(file.replace(/\.js$/, '.d.ts'));
  return !/\.(d\.ts|tmp)$/.test(file) && !servesRequire(file);
}

/** Type errors are left to `npm run check`, so that a work in progress can be run and measured. */
function emit() {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const include = ['packages/*/src'];
  const { fileNames, options } = ts.parseJsonConfigFileContent(
    { ...config, include },
    ts.sys,
    root,
  );
  const outDir = join(root, 'dist');
  const program = ts.createProgram(fileNames, {
    ...options,
    // For an earlier target, a class whose private methods name it is given an alias, which is still
    // unset when its static blocks run. So no syntax is lowered, and source keeps to Node 20's.
    target: ts.ScriptTarget.ESNext,
    noEmit: false,
    noCheck: true,
    declaration: true,
    stripInternal: true,
    newLine: ts.NewLineKind.LineFeed,
    rootDir: join(root, 'packages'),
    outDir,
  });

  /** @type {Map<string, string>} */
  const files = new Map();
  const { diagnostics } = program.emit(undefined, (file, text) => {
    const [folder = '', , ...rest] = relative(outDir, file).split(sep);
    const path = join(root, 'packages', folder, 'dist', ...rest);
    files.set(path, file.endsWith('.d.ts') ? withLibs(text) : text);
  });
  const errors = [...program.getSyntacticDiagnostics(), ...diagnostics];
  if (errors.length > 0) throw new Error(ts.formatDiagnostics(errors, ts.createCompilerHost({})));
  return files;
}

/** `await using` is in no `target` yet, so declarations bring its types. @param {string} text */
function withLibs(text) {
  const disposes = /\bSymbol\.(asyncDispose|dispose)\b|\b(Async)?Disposable\b/.test(text);
  return disposes ? `/// <reference lib="esnext.disposable" />\n${text}` : text;
}

function gather() {
  const dist = join(root, 'dist');
  const targets = new Map(entries().map(({ name, built }) => [name, join(root, built)]));
  /** @type {Map<string, string | Uint8Array>} */
  const files = new Map();
  for (const { folder, path } of packages()) {
    for (const source of filesUnder(join(path, 'dist'))) {
      const file = join(dist, folder, relative(join(path, 'dist'), source));
      const bytes = readFileSync(source);
      const importsParts = /\.(c?js|d\.ts)$/.test(file) && bytes.includes('@stagekit/');
      files.set(file, importsParts ? withRelativeImports(file, String(bytes), targets) : bytes);
    }
  }
  replaceFolder(dist, files);
}

/**
 * Imports between packages become relative, so the root package has one core and needs no other.
 * @param {string} file @param {string} code @param {Map<string, string>} targets Files by import.
 */
function withRelativeImports(file, code, targets) {
  const isCommonJs = file.endsWith('.cjs');
  const { importedFiles } = ts.preProcessFile(code, true, isCommonJs);
  let text = code;
  for (const { fileName, pos } of importedFiles.reverse()) {
    if (!fileName.startsWith('@stagekit/')) continue;
    const target = targets.get(fileName);
    if (!target) throw new Error(`${file} imports ${fileName}, which no package exports.`);
    const path = relative(dirname(file), ofSameBuild(file, target)).replaceAll(sep, '/');
    const specifier = path.startsWith('.') ? path : `./${path}`;
    text = text.slice(0, pos) + text.slice(pos).replace(fileName, specifier);
  }
  return text;
}

/** A module, in the build that `file` belongs to. @param {string} file @param {string} module */
function ofSameBuild(file, module) {
  if (file.endsWith('.cjs')) return asCommonJs(module);
  return servesBrowser(file) ? forBrowser(module) : module;
}
