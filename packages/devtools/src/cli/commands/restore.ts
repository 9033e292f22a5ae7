import { statSync } from 'node:fs';
import { basename } from 'node:path';
import type { RestoreOptions } from '@stagekit/backup';
import { StageError } from '@stagekit/core';
import type { Command } from 'commander';
import { restoreFrom } from '../backup-files.js';
import { databaseAt, isToBeMade } from '../database.js';
import { editStage } from '../edit-stage.js';
import { loadModels } from '../load-models.js';
import { planOf, refuseEarlier } from '../open-stage.js';
import {
  type BranchedOptions,
  branchOption,
  createOption,
  dbOption,
  decimalOption,
  delimiterOption,
  encodingOption,
  modelsOption,
} from '../options.js';
import type { Output } from '../output.js';
import { changeLines, countsOf, summary } from '../show-changes.js';

interface Options extends BranchedOptions, RestoreOptions {
  readonly dryRun?: boolean;
  readonly create?: boolean;
  readonly message?: string;
}

/** Files that `import` reads, and that are never a backup. */
const IMPORT_ONLY = /\.(csv|tsv|txt|jsonl|ndjson|db|sqlite3?)$/i;

/** `stagekit restore <path>` */
export function addRestore(program: Command, output: Output): void {
  program
    .command('restore')
    .description('make the database equal to a backup, in one commit')
    .argument('<path>', 'a backup in any format')
    .option('--dry-run', 'show the changes, and write nothing')
    .option('-m, --message <text>', 'the message of the commit')
    .addOption(encodingOption())
    .addOption(delimiterOption())
    .addOption(decimalOption())
    .addOption(createOption())
    .addOption(branchOption('write'))
    .addOption(modelsOption())
    .addOption(dbOption())
    .action(async (path: string, options: Options) => {
      const { models, db, branch, dryRun, create, message, ...reading } = options;
      if (IMPORT_ONLY.test(path) && statSync(path, { throwIfNoEntry: false })?.isFile()) {
        throw new StageError(
          'USAGE',
          `${path} is not a backup. To add its rows, use \`stagekit import\`. ` +
            'For a backup in CSV files, name their folder or zip archive.',
        );
      }
      const [project, database] = [await loadModels(models), databaseAt({ db, models, branch })];
      if (!(await isToBeMade(database, create)))
        refuseEarlier(await planOf(project, database), database);
      const { changes, revision, created } = await editStage(
        {
          project,
          database,
          branch,
          message: message ?? `Restore ${basename(path)}`,
          dryRun,
          create,
          run(stage) {
            output.progress(`Reading ${path}`);
            return restoreFrom(stage, path, reading);
          },
        },
        output,
      );
      const counts = countsOf(changes);
      if (dryRun) {
        const last = `Dry run: ${summary(counts)}.`;
        output.result({ counts, revision, changes }, [...changeLines(changes), last]);
      } else {
        const commit = revision === null ? '' : `, as revision ${revision}`;
        output.result({ counts, revision, created }, [
          ...(created ? [`Created ${database.label}.`] : []),
          `Restored ${path}: ${summary(counts)}${commit}.`,
        ]);
      }
    });
}
