import { planMigration, SchemaError } from '@stagekit/core';
import type { Command } from 'commander';
import { databaseAt } from '../database.js';
import { loadModels } from '../load-models.js';
import { openToWrite } from '../open-stage.js';
import { dbOption, modelsOption, type StageOptions } from '../options.js';
import type { Output } from '../output.js';

const indented = (line: string): string => `  ${line}`;

/** `stagekit migrate` */
export function addMigrate(program: Command, output: Output): void {
  program
    .command('migrate')
    .description('create the database, or bring it in line with the models')
    .option('--dry-run', 'show the steps, and write nothing')
    .addOption(modelsOption())
    .addOption(dbOption())
    .action(async (options: StageOptions & { readonly dryRun?: boolean }) => {
      const project = await loadModels(options.models);
      const database = databaseAt(options.db);
      const { label } = database;
      output.progress(`Comparing ${label} with the models`);
      const { steps, problems } = await planMigration(project.models, {
        backRepo: database.backRepo('read'),
        migrations: project.migrations,
      });
      if (problems.length > 0) {
        const advice = `Migrations go in a list that ${options.models} exports as "migrations".`;
        const lines = [`${label} cannot be migrated yet.`, ...problems.map(indented), advice];
        throw new SchemaError(lines.join('\n'));
      }
      if (!options.dryRun) await (await openToWrite(project, database, output)).close();
      const heading = options.dryRun ? `Dry run. Migrating ${label} would:` : `Migrated ${label}:`;
      output.result(
        { steps, migrated: !options.dryRun && steps.length > 0 },
        steps.length > 0 ? [heading, ...steps.map(indented)] : [`${label} is up to date.`],
      );
    });
}
