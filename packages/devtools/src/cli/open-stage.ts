import { branches, planMigration, SchemaError, Stage } from '@stagekit/core';
import { type Database, requireExisting } from './database.js';
import type { Project } from './load-models.js';
import type { Output } from './output.js';

/** Refuses models that would show only a part of the data to a command that is about all of it. */
export async function requireLatest(
  { models, migrations }: Project,
  database: Database,
): Promise<void> {
  if (database.isMissing) return;
  const plan = await planMigration(models, { backRepo: database.backRepo('read'), migrations });
  if (!plan.isEarlier) return;
  throw new SchemaError(
    `${database.label} has later models than these, so a backup would not cover all of its data. ` +
      'Name the later ones with --models, or run `stagekit migrate --back` first.',
  );
}

/** Opens a database that exists and needs no migration. Nothing is created or migrated. */
export async function openToRead(
  { models, migrations }: Project,
  database: Database,
  output: Output,
): Promise<Stage> {
  requireExisting(database);
  output.progress(`Opening ${database.label}`);
  const plan = await planMigration(models, { backRepo: database.backRepo('read'), migrations });
  const pending = [...plan.steps, ...plan.problems].map((line) => `\n  ${line}`);
  if (pending.length > 0) {
    throw new SchemaError(
      `${database.label} does not match the models. Run \`stagekit migrate\` first.${pending.join('')}`,
    );
  }
  return Stage.open(models, { backRepo: database.backRepo('read'), migrations });
}

/** Opens a database as a program would, creating or migrating it if need be. */
export function openToWrite(
  { models, migrations }: Project,
  database: Database,
  output: Output,
): Promise<Stage> {
  output.progress(`Opening ${database.label}`);
  return Stage.open(models, { backRepo: database.backRepo('write'), migrations });
}

/** Runs `work` on a stage, and closes the stage however that ends. */
export async function withStage<T>(
  opening: Promise<Stage>,
  work: (stage: Stage) => Promise<T>,
): Promise<T> {
  const stage = await opening;
  try {
    return await work(stage);
  } finally {
    await stage.close();
  }
}

/** As `withStage`, but on a branch of that stage if one is named. It closes with the stage. */
export function withBranch<T>(
  opening: Promise<Stage>,
  name: string | undefined,
  work: (stage: Stage) => Promise<T>,
): Promise<T> {
  return withStage(opening, async (stage) =>
    work(name === undefined ? stage : await branches(stage).open(name, { create: false })),
  );
}
