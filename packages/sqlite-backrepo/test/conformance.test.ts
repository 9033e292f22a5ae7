import { conformanceSuite } from '@stagekit/core/testing';
import { sqlite } from '@stagekit/sqlite-backrepo';
import { expect, test } from 'vitest';
import { scratchFile } from './scratch.js';

const suite = conformanceSuite(() => {
  const file = scratchFile();
  return { connect: () => sqlite(file) };
});

for (const { name, run } of suite) test(name, () => run(expect.unreachable));
