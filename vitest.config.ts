import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { configDefaults, defineConfig } from 'vitest/config';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const paths: Record<string, [string]> = JSON.parse(readFileSync(here('tsconfig.json'), 'utf8'))
  .compilerOptions.paths;

const ALL = ['packages/*/test/**/*.test.{ts,tsx}', '{test,examples}/**/*.test.{ts,tsx}'];

/**
 * Test files share processes, since loading the source is much of what most of them cost. These get
 * one each: they replace modules or globals, or import a helper that sets up hooks as it loads.
 */
const ALONE = [
  'packages/{react,indexeddb-backrepo}/test/**/*.test.{ts,tsx}',
  'packages/backup/test/reading.test.ts',
  'packages/core/test/hosts.test.ts',
  'packages/devtools/test/cli-safety.test.ts',
  'packages/sqlite-backrepo/test/{replaced-files,requests}.test.ts',
  'test/backups/days.test.ts',
  'test/json-schema/jpi.test.ts',
  'test/queries/*.test.ts',
];

export default defineConfig({
  resolve: {
    alias: Object.entries(paths).map(([name, [source]]) => ({
      find: new RegExp(`^${name}$`),
      replacement: here(source),
    })),
  },
  test: {
    // Many tests mostly wait, for a database, a browser or another process.
    maxWorkers: availableParallelism() + 1,
    execArgv: ['--max-semi-space-size=64'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'shared',
          include: ALL,
          exclude: [...configDefaults.exclude, ...ALONE],
          isolate: false,
        },
      },
      { extends: true, test: { name: 'alone', include: ALONE } },
    ],
  },
});
