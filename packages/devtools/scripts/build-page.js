// Bundles `page/` with its libraries into `dist/page`, so that users install none of them.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { replaceFolder } from '../../../scripts/lib/output.js';

const folder = fileURLToPath(new URL('..', import.meta.url));
const outdir = join(folder, 'dist/page');
const ENTRIES = ['page/main.tsx', 'page/styles/index.css', 'page/icon.svg'];

const { metafile, outputFiles } = await build({
  absWorkingDir: folder,
  entryPoints: ENTRIES,
  outdir,
  entryNames: '[name]-[hash]',
  bundle: true,
  splitting: true,
  minify: true,
  format: 'esm',
  target: ['es2022', 'chrome123', 'firefox125', 'safari17.5'],
  define: { 'process.env.NODE_ENV': '"production"' },
  loader: { '.woff2': 'file', '.svg': 'copy' },
  legalComments: 'none',
  metafile: true,
  write: false,
});

/** @type {Map<string, string | Uint8Array>} */
const files = new Map(outputFiles.map(({ path, contents }) => [path, contents]));
files.set(join(outdir, 'index.html'), html()).set(join(outdir, 'licenses.txt'), licences());
replaceFolder(outdir, files);

/** The page, with the built name of each entry, and the chunks that it needs at once. */
function html() {
  let text = readFileSync(join(folder, 'page/index.html'), 'utf8');
  for (const [file, { entryPoint, inputs, imports }] of Object.entries(metafile.outputs)) {
    const source = entryPoint ?? Object.keys(inputs)[0] ?? '';
    if (!ENTRIES.includes(source)) continue;
    const preloads = imports
      .filter(({ kind }) => kind === 'import-statement')
      .map(({ path }) => `<link rel="modulepreload" href="/assets/${basename(path)}">`);
    text = text
      .replace(source.replace('page', '.'), `/assets/${basename(file)}`)
      .replace('</head>', `${preloads.join('')}</head>`);
  }
  return text;
}

/** The licence of each package that the bundle holds a part of. */
function licences() {
  const paths = Object.keys(metafile.inputs).flatMap(
    (input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? [],
  );
  const notices = [...new Set(paths)].map((path) => {
    const read = (/** @type {string} */ file) => readFileSync(join(folder, path, file), 'utf8');
    const { name, version, license } = JSON.parse(read('package.json'));
    const file = readdirSync(join(folder, path)).find((each) => /^(un)?licen[cs]e/i.test(each));
    return `${name} ${version} (${license})\n\n${file ? read(file) : ''}`;
  });
  return notices.sort().join(`\n${'-'.repeat(80)}\n\n`);
}
