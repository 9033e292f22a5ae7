import { type MigrationPlan, SchemaError, StageError } from '@stagekit/core';
import type { Command } from 'commander';
import { isToBeMade, requireStage, type SqlDatabase, sqlDatabaseAt } from '../database.js';
import { loadModels, type Project } from '../load-models.js';
import { openToWrite, planOf } from '../open-stage.js';
import { createOption, dbOption, modelsOption, type StageOptions } from '../options.js';
import type { Output } from '../output.js';

interface Options extends StageOptions {
  readonly dryRun?: boolean;
  readonly back?: boolean;
  readonly drop?: boolean;
  readonly create?: boolean;
}

const indented = (line: string): string => `  ${line}`;

/** `stagekit migrate` */
export function addMigrate(program: Command, output: Output): void {
  program
    .command('migrate')
    .description('create the database, or bring it in line with the models')
    .option('--dry-run', 'show the steps, and write nothing')
    .option('--back', 'take the database back to the models of an earlier build')
    .option('--drop', 'with --back, delete the data of fields and models that were added since')
    .addOption(createOption())
    .addOption(modelsOption())
    .addOption(dbOption())
    .action(async (options: Options) => {
      if (options.drop && !options.back) throw new StageError('USAGE', '--drop goes with --back.');
      const project = await loadModels(options.models);
      const database = sqlDatabaseAt(options.db, 'migrations');
      // On a server, sharing a schema is usual, and this is the command that a deploy runs to do it.
      const mayShare = options.create || database.kind === 'postgres';
      const isNew = !options.back && (await isToBeMade(database, mayShare));
      const { label } = database;
      output.progress(`Comparing ${label} with the models`);
      const migrate = options.back ? migrateBack : migrateForward;
      const { steps, isEarlier } = await migrate(project, database, options, output);
      const [doing, done] = isNew ? ['Creating', 'Created'] : ['Migrating', 'Migrated'];
      const heading = options.dryRun ? `Dry run. ${doing} ${label} would:` : `${done} ${label}:`;
      const unchanged = isEarlier
        ? `${label} has later models, which these work beside. To return to these, add --back.`
        : `${label} is up to date.`;
      output.result(
        { steps, migrated: !options.dryRun && steps.length > 0, ...(isEarlier && { isEarlier }) },
        steps.length > 0 ? [heading, ...steps.map(indented)] : [unchanged],
      );
    });
}

async function migrateForward(
  project: Project,
  database: SqlDatabase,
  options: Options,
  output: Output,
): Promise<MigrationPlan> {
  const plan = await planOf(project, database);
  if (plan.problems.length > 0) {
    const advice = `Migrations go in a list that ${options.models} exports as "migrations".`;
    const lines = [
      `${database.label} cannot be migrated yet.`,
      ...plan.problems.map(indented),
      advice,
    ];
    throw new SchemaError(lines.join('\n'));
  }
  if (!options.dryRun) await (await openToWrite(project, database, output)).close();
  return plan;
}

async function migrateBack(
  { models, migrations }: Project,
  database: SqlDatabase,
  { drop, dryRun }: Options,
): Promise<MigrationPlan> {
  await requireStage(database);
  const way = { migrations, drop };
  const plan = await database.backRepo('read').migrateBack(models, { ...way, dryRun: true });
  if (plan.problems.length > 0) {
    const lines = [`${database.label} cannot be migrated back.`, ...plan.problems.map(indented)];
    throw new SchemaError(lines.join('\n'));
  }
  return dryRun ? plan : database.backRepo('write').migrateBack(models, way);
}
