import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { codeBlocks } from '../scripts/lib/code-blocks.js';
import { typeErrors, writeFiles } from '../scripts/lib/consumer.js';
import { root } from '../scripts/lib/workspace.js';
import { runProgram, userProject } from './support/user-project.js';

// The declarations themselves are checked once, in packaging.test.ts.
const options = { types: ['node'], skipLibCheck: true };

/** Takes a page's blocks in order and in one folder, as a reader would. */
function follow(markdown: string) {
  const folder = userProject();
  const unchecked = new Set<string>();
  const check = () => {
    if (unchecked.size > 0) expect(typeErrors(folder, [...unchecked], options)).toBe('');
    unchecked.clear();
  };
  for (const { line, file, isProgram, code } of codeBlocks(markdown)) {
    if (unchecked.has(file)) check();
    const isTypeScript = /\.tsx?$/.test(file);
    // Blank lines give errors the line numbers of the page.
    writeFiles(folder, { [file]: isProgram ? '\n'.repeat(line - 1) + code : code });
    if (isTypeScript) unchecked.add(file);
    if (!isProgram) continue;
    check();
    runProgram(folder, file);
  }
  check();
}

const docs = existsSync(join(root, 'docs')) ? readdirSync(join(root, 'docs')) : [];
const read = (page: string) => readFileSync(join(root, page), 'utf8');
const pages = ['README.md', ...docs.filter((name) => name.endsWith('.md')).map((n) => `docs/${n}`)];

test('the README has an example', () => {
  expect(codeBlocks(read('README.md')).some(({ isProgram }) => isProgram)).toBe(true);
});

for (const page of pages.filter((page) => codeBlocks(read(page)).length > 0)) {
  test(`the examples of ${page} compile and run`, () => follow(read(page)));
}

describe('following a page', () => {
  const block = (info: string, code: string) => `\`\`\`${info}\n${code}\n\`\`\`\n`;

  test('skips fragments, and gives a program the files above it', () => {
    const page = [
      block('ts fragment', 'not a program'),
      block('ts file=size.ts', 'export const size = 3;'),
      block('ts', "import { size } from './size.js';\nthrow new Error('size ' + size);"),
    ];
    expect(() => follow(page.join(''))).toThrow('Error: size 3');
  });

  test('fails on a type error, at its line', () => {
    expect(() => follow(`Text\n${block('ts', "const n: number = '';")}`)).toThrow('line-3.ts(3,7)');
  });

  test('refuses a mistyped mark', () => {
    expect(() => follow(block('ts fragmnet', ''))).toThrow('fragmnet');
  });
});
