import { erase, type InstanceKey } from '@stagekit/core';
import type { Command } from 'commander';
import { requireStage, sqlDatabaseAt } from '../database.js';
import { loadModels } from '../load-models.js';
import { openToRead, openToWrite, withStage } from '../open-stage.js';
import { dbOption, instanceKey, modelsOption, type StageOptions } from '../options.js';
import type { Output } from '../output.js';

interface Options extends StageOptions {
  readonly message?: string;
  readonly dryRun?: boolean;
}

/** `stagekit erase` */
export function addErase(program: Command, output: Output): void {
  program
    .command('erase')
    .description('remove an instance, and take its values out of all history')
    .argument('<model:id>', 'the instance', instanceKey)
    .option('-m, --message <text>', 'the commit message, which stays in the log')
    .option('--dry-run', 'list what would be erased, and change nothing')
    .addOption(modelsOption())
    .addOption(dbOption())
    .action(async (key: InstanceKey, { models, db, message, dryRun = false }: Options) => {
      const [project, database] = [
        await loadModels(models),
        sqlDatabaseAt(db, 'history to erase from'),
      ];
      await requireStage(database);
      const opening = (dryRun ? openToRead : openToWrite)(project, database, output);
      const { keys, found, commit } = await withStage(opening, (stage) => {
        output.progress(`Erasing ${key.model}:${key.id}`);
        return erase(stage, key, { message, dryRun });
      });
      const revision = commit?.revision ?? null;
      const name = ({ model, id }: InstanceKey): string => `${model}:${id}`;
      const done = dryRun ? 'Would erase:' : `Erased in revision ${revision}:`;
      const unknown = [
        `${name(key)} is neither stored nor in the log. Check the id.`,
        ...(dryRun
          ? []
          : [`Whatever branches or pruned history had of it went in revision ${revision}.`]),
      ];
      output.exitCode = Number(!found);
      output.result(
        { keys, found, revision },
        found ? [done, ...keys.map((one) => `  ${name(one)}`)] : unknown,
      );
    });
}
