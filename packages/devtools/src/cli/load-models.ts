import { readFile } from 'node:fs/promises';
import { relative, resolve } from 'node:path';
import * as core from '@stagekit/core';
import { type Migration, SchemaError, StageError } from '@stagekit/core';
import { runModule } from './run-module.js';
import { Sources } from './sources.js';

/** What a models module exports. */
export interface Project {
  /** The whole module, for `Stage.open`. */
  readonly models: Readonly<Record<string, unknown>>;
  readonly migrations: readonly Migration[];
}

/** The other entries that a models module may import, under both of their names. */
const ENTRIES: readonly (readonly [string, string, load: () => Promise<object>])[] = [
  ['stagekit/backup', '@stagekit/backup', () => import('@stagekit/backup')],
  ['stagekit/json-schema', '@stagekit/json-schema', () => import('@stagekit/json-schema')],
  ['stagekit/postgres', '@stagekit/postgres-backrepo', () => import('@stagekit/postgres-backrepo')],
  ['stagekit/sqlite', '@stagekit/sqlite-backrepo', () => import('@stagekit/sqlite-backrepo')],
];

/** A model is known only to the core that made it, so the user's imports are given this one. */
async function ownModules(): Promise<Record<string, object>> {
  const modules: Record<string, object> = { stagekit: core, '@stagekit/core': core };
  for (const [rootName, ownName, load] of ENTRIES) {
    // A lean install may lack the package, which matters only if the models import it.
    const module = await load().catch(() => undefined);
    if (module) Object.assign(modules, { [rootName]: module, [ownName]: module });
  }
  return modules;
}

async function sourceOf(path: string): Promise<string> {
  try {
    return await readFile(path, 'utf8');
  } catch (cause) {
    const isMissing = (cause as NodeJS.ErrnoException).code === 'ENOENT';
    throw new SchemaError(
      isMissing
        ? `There is no ${path}. Name your models with --models, or start with \`stagekit init\` ` +
            'or `stagekit import`.'
        : `Cannot read ${path}. Give --models a module that exports your model classes.`,
      { cause },
    );
  }
}

/** The first line of the user's own code in a stack, as `models.ts:3:9`. */
function placeIn(error: unknown, file: string): string | undefined {
  const stack = (error instanceof Error && error.stack) || '';
  const position = /^:\d+:\d+/.exec(stack.split(file)[1] ?? '')?.[0];
  return position && relative('.', file) + position;
}

/** Runs a TypeScript or JavaScript models module, whatever its folder's package.json says. */
export async function loadModels(path: string, sources = new Sources()): Promise<Project> {
  const filename = resolve(path);
  sources.add(filename);
  const source = await sourceOf(path);
  let models: Project['models'];
  try {
    models = (await runModule(filename, source, await ownModules(), sources)) as Project['models'];
    core.describe(models);
  } catch (cause) {
    const message = cause instanceof Error ? cause.message : String(cause);
    const reason = message.replace(/\nRequire stack:.*/s, '').replace(/\s*\n\s*/g, ' ');
    const code = cause instanceof StageError && cause.code !== 'USAGE' ? cause.code : 'SCHEMA';
    const place = placeIn(cause, filename) ?? path;
    throw new StageError(code, `Cannot load ${place}: ${reason}`, { cause });
  }
  const { migrations = [] } = models;
  if (!Array.isArray(migrations)) {
    throw new SchemaError(`The export "migrations" of ${path} must be a list of migrations.`);
  }
  return { models, migrations };
}
