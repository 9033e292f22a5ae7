import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkPackage, createPackageFromTarballData } from '@arethetypeswrong/core';
import { problemAffectsResolutionKind } from '@arethetypeswrong/core/problems';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { beforeAll, expect, test } from 'vitest';
import { npm } from '../scripts/lib/run.js';
import { packages, root } from '../scripts/lib/workspace.js';
import { scratchFolder } from './support/scratch-folder.js';
import { build } from './support/user-project.js';

/** What attw's `node16` profile checks. */
const RESOLUTIONS = ['node16-cjs', 'node16-esm', 'bundler'] as const;

beforeAll(build);

test.each([{ folder: 'the root package', path: root }, ...packages()])(
  'publint and attw find nothing in the tarball of $folder',
  async ({ path }) => {
    const folder = scratchFolder()();
    npm(['pack', '--ignore-scripts', '--pack-destination', folder], { cwd: path, stdio: 'pipe' });
    const [packed] = readdirSync(folder).filter((name) => name.endsWith('.tgz'));
    const tarball = new Uint8Array(readFileSync(join(folder, packed)));

    const { messages, pkg } = await publint({ pack: { tarball: tarball.buffer }, strict: true });
    expect.soft(messages.map((message) => formatMessage(message, pkg))).toEqual([]);

    const analysis = await checkPackage(createPackageFromTarballData(tarball));
    expect(analysis.types).toEqual({ kind: 'included' });
    const problems = analysis.problems.filter((problem) =>
      RESOLUTIONS.some((kind) => problemAffectsResolutionKind(problem, kind, analysis)),
    );
    expect(problems).toEqual([]);
  },
);
