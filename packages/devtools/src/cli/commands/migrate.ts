import { type MigrationPlan, planMigration, SchemaError, StageError } from '@stagekit/core';
import type { Command } from 'commander';
import { type Database, databaseAt, requireExisting } from '../database.js';
import { loadModels, type Project } from '../load-models.js';
import { openToWrite } from '../open-stage.js';
import { dbOption, modelsOption, type StageOptions } from '../options.js';
import type { Output } from '../output.js';

interface Options extends StageOptions {
  readonly dryRun?: boolean;
  readonly back?: boolean;
  readonly drop?: boolean;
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
    .addOption(modelsOption())
    .addOption(dbOption())
    .action(async (options: Options) => {
      if (options.drop && !options.back) throw new StageError('USAGE', '--drop goes with --back.');
      const project = await loadModels(options.models);
      const database = databaseAt(options.db);
      const { label } = database;
      output.progress(`Comparing ${label} with the models`);
      const migrate = options.back ? migrateBack : migrateForward;
      const { steps, isEarlier } = await migrate(project, database, options, output);
      const heading = options.dryRun ? `Dry run. Migrating ${label} would:` : `Migrated ${label}:`;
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
  database: Database,
  options: Options,
  output: Output,
): Promise<MigrationPlan> {
  const { models, migrations } = project;
  const plan = await planMigration(models, { backRepo: database.backRepo('read'), migrations });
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
  database: Database,
  { drop, dryRun }: Options,
): Promise<MigrationPlan> {
  requireExisting(database);
  const way = { migrations, drop };
  const plan = await database.backRepo('read').migrateBack(models, { ...way, dryRun: true });
  if (plan.problems.length > 0) {
    const lines = [`${database.label} cannot be migrated back.`, ...plan.problems.map(indented)];
    throw new SchemaError(lines.join('\n'));
  }
  return dryRun ? plan : database.backRepo('write').migrateBack(models, way);
}
