import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../scripts/lib/workspace.js';

const docs = readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md'));
const pages = [
  'README.md',
  'CONTRIBUTING.md',
  'examples/README.md',
  ...docs.map((name) => `docs/${name}`),
];
const proseOf = (path) => readFileSync(path, 'utf8').replace(/^```[\s\S]*?^```/gm, '');
const anchorsOf = (path) =>
  [...proseOf(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test('every link of the manual leads to a file and a heading', () => {
  const broken = pages.flatMap((page) => {
    const links = [
      ...proseOf(join(root, page)).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
    ];
    return links.flatMap(([link, file, anchor]) => {
      const target = join(root, file ? join(dirname(page), file) : page);
      const isThere = existsSync(target) && (!anchor || anchorsOf(target).includes(anchor));
      return isThere ? [] : `${page} ${link}`;
    });
  });
  expect(broken).toEqual([]);
});

test('the README lists every page', () => {
  const readme = readFileSync(join(root, 'README.md'), 'utf8');
  expect(docs.filter((name) => !readme.includes(`(docs/${name})`))).toEqual([]);
});
