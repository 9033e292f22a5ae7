import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { codeBlocks } from '../../scripts/lib/code-blocks.js';
import { typeErrors, writeFiles } from '../../scripts/lib/consumer.js';
import { root } from '../../scripts/lib/workspace.js';
import { runProgram, userProject } from '../support/user-project.js';
import { releases } from './releases.js';

/** The blocks that the test of today's docs does not try: changed ones, and all after a changed file. */
function untried(page, blocks) {
  const path = join(root, page);
  const today = existsSync(path) ? codeBlocks(readFileSync(path, 'utf8')) : [];
  const isGone = ({ code, file, isProgram }) =>
    !today.some((now) => now.code === code && (isProgram ? now.isProgram : now.file === file));
  const firstFile = blocks.findIndex((block) => !block.isProgram && isGone(block));
  return blocks.filter((block, at) => isGone(block) || (firstFile >= 0 && at > firstFile));
}

for (const release of releases) {
  const pages = JSON.parse(readFileSync(release.path('frozen/docs.json'), 'utf8'));

  test.for(Object.keys(pages))(`the programs of %s in ${release.version} still work`, (page) => {
    const blocks = pages[page];
    expect(blocks).not.toEqual([]);
    const wanted = untried(page, blocks);
    if (wanted.length === 0) return;

    const folder = userProject();
    // A program may read what an earlier one wrote, so those run too.
    for (const { file, code, isProgram } of blocks.slice(0, blocks.indexOf(wanted.at(-1)) + 1)) {
      writeFiles(folder, { [file]: code });
      if (isProgram) runProgram(folder, file);
    }
    const typed = wanted.map(({ file }) => file).filter((file) => /\.tsx?$/.test(file));
    if (typed.length === 0) return;
    expect(typeErrors(folder, typed, { types: ['node'], skipLibCheck: true })).toBe('');
  });
}
