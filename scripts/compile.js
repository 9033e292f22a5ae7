// Builds each package into its own `dist`, and gathers those into the root package's.
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import ts from 'typescript';
import { npm } from './lib/run.js';
import { entries, filesUnder, packages, root } from './lib/workspace.js';

compile();
gather();

function compile() {
  const files = emit();
  for (const { path } of packages()) rmSync(join(path, 'dist'), { recursive: true, force: true });
  for (const [file, text] of files) {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  }
  for (const { path, manifest } of packages()) {
    cpSync(join(root, 'LICENSE'), join(path, 'LICENSE'));
    if (manifest.scripts?.['build:assets']) npm(['run', 'build:assets'], { cwd: path });
  }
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

/** Imports between packages become relative, so the root package has one core and needs no other. */
function gather() {
  const dist = join(root, 'dist');
  rmSync(dist, { recursive: true, force: true });
  for (const { folder, path } of packages()) {
    cpSync(join(path, 'dist'), join(dist, folder), { recursive: true });
  }
  const targets = new Map(entries().map(({ name, built }) => [name, join(root, built)]));
  for (const file of filesUnder(dist).filter((name) => /\.(js|d\.ts)$/.test(name))) {
    let text = readFileSync(file, 'utf8');
    if (!text.includes('@stagekit/')) continue;
    for (const { fileName, pos } of ts.preProcessFile(text).importedFiles.reverse()) {
      if (!fileName.startsWith('@stagekit/')) continue;
      const target = targets.get(fileName);
      if (!target) throw new Error(`${file} imports ${fileName}, which no package exports.`);
      const path = relative(dirname(file), target).replaceAll(sep, '/');
      const specifier = path.startsWith('.') ? path : `./${path}`;
      text = text.slice(0, pos) + text.slice(pos).replace(fileName, specifier);
    }
    writeFileSync(file, text);
  }
}
