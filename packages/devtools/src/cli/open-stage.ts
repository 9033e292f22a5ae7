import {
  type BackRepo,
  branches,
  describe,
  backRepoKit as kit,
  type Migration,
  type MigrationPlan,
  planMigration,
  SchemaError,
  Stage,
} from '@stagekit/core';
import { type Access, type Database, requireStage } from './database.js';
import type { Project } from './load-models.js';
import type { Output } from './output.js';
import { openAsStored } from './stored-models.js';

/** What `Stage.open` takes. Migrations are for databases, and never run on a code file. */
export function stageOptions(
  { migrations }: Project,
  database: Database,
  access: Access,
): { backRepo: BackRepo; migrations: readonly Migration[] } {
  return {
    backRepo: database.backRepo(access),
    migrations: database.kind === 'code' ? [] : migrations,
  };
}

/** What opening the database to write would do to it. */
export async function planOf(project: Project, database: Database): Promise<MigrationPlan> {
  if (database.kind === 'code') return { steps: [], problems: [] };
  return planMigration(project.models, stageOptions(project, database, 'read'));
}

/** Lines as a list under a heading. */
export function listed(heading: string, lines: readonly string[]): string {
  return [heading, ...lines].join('\n  ');
}

/** Refuses models that would show only a part of the data to a command that is about all of it. */
export function refuseEarlier({ isEarlier }: MigrationPlan, { label }: Database): void {
  if (!isEarlier) return;
  throw new SchemaError(
    `${label} has later models than these, so a backup would not cover all of its data. ` +
      'Name the later ones with --models, or run `stagekit migrate --back` first.',
  );
}

/** Refuses a database that has to be migrated before these models can read it. */
export function refusePending({ steps, problems }: MigrationPlan, { label }: Database): void {
  if (steps.length + problems.length === 0) return;
  const heading = `${label} does not match the models. Run \`stagekit migrate\` first.`;
  throw new SchemaError(listed(heading, [...steps, ...problems]));
}

/** Opens a database that exists and needs no migration. Nothing is created or migrated. */
export async function openToRead(
  project: Project,
  database: Database,
  output: Output,
): Promise<Stage> {
  await requireStage(database);
  output.progress(`Opening ${database.label}`);
  refusePending(await planOf(project, database), database);
  return Stage.open(project.models, stageOptions(project, database, 'read'));
}

/** How `openUnmigrated` goes about it. */
interface Way {
  readonly access?: Access;
  /** It is about all the data, so the models of an earlier build will not do. */
  readonly needsAll?: boolean;
  /** What to add to the note that the stored models are used. */
  readonly advice?: string;
}

/** Opens a database as it is: under its stored models, if it has yet to be migrated to the project's. */
export async function openUnmigrated(
  project: Project,
  database: Database,
  output: Output,
  { access = 'read', needsAll = false, advice = '' }: Way = {},
): Promise<Stage> {
  await requireStage(database);
  output.progress(`Opening ${database.label}`);
  const plan = await planOf(project, database);
  if (needsAll) refuseEarlier(plan, database);
  const stored = database.kind === 'code' ? undefined : await database.backRepo('read').contents();
  const isPending = plan.steps.length + plan.problems.length > 0;
  if (
    stored?.kind !== 'stage' ||
    plan.isEarlier ||
    (!isPending && kit.isSameSchema(stored.models, describe(project.models)))
  )
    return Stage.open(project.models, stageOptions(project, database, access));
  if (isPending) {
    const note = `note: ${database.label} is not migrated yet, so its stored models are used.`;
    output.warn(`${note} ${advice}`.trim());
    output.progress(`Opening ${database.label}`);
  }
  return openAsStored(project, database.backRepo(access), stored.models);
}

/** Opens a database as a program would, creating or migrating it if need be. */
export function openToWrite(project: Project, database: Database, output: Output): Promise<Stage> {
  output.progress(`Opening ${database.label}`);
  return Stage.open(project.models, stageOptions(project, database, 'write'));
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
