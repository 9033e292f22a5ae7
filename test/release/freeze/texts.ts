import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { types } from 'node:util';
import { codeBlocks } from '../../../scripts/lib/code-blocks.js';
import { writeFiles } from '../../../scripts/lib/consumer.js';

const importFrom = (...parts) => import(pathToFileURL(join(...parts)).href);

/** Keeps the release's API report, and the names that each entry exports at run time. */
export async function freezeApi({ checkout, folder }) {
  cpSync(join(checkout, 'api'), join(folder, 'frozen/api'), { recursive: true });
  const { entries } = await importFrom(checkout, 'scripts/lib/workspace.js');
  const values = {};
  for (const { name, built } of entries()) {
    values[name] = Object.entries(await importFrom(checkout, built)).flatMap(([key, value]) =>
      types.isModuleNamespaceObject(value)
        ? Object.keys(value).map((each) => `${key}.${each}`)
        : key,
    );
  }
  writeFiles(folder, { 'frozen/values.json': `${JSON.stringify(values, null, 2)}\n` });
}

/** Keeps the programs of the release's docs, and the files that they use, by page. */
export function freezeDocs({ checkout, folder }) {
  const docs = readdirSync(join(checkout, 'docs')).filter((name) => name.endsWith('.md'));
  const pages = ['README.md', ...docs.map((name) => `docs/${name}`)]
    .map((page) => [page, codeBlocks(readFileSync(join(checkout, page), 'utf8'))])
    .filter(([, blocks]) => blocks.length > 0);
  const json = JSON.stringify(Object.fromEntries(pages), null, 2);
  writeFiles(folder, { 'frozen/docs.json': `${json}\n` });
}
