import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { restore } from '@stagekit/backup';
import { StageError } from '@stagekit/core';
import type { Command } from 'commander';
import { databaseAt } from '../database.js';
import { editStage } from '../edit-stage.js';
import { loadModels } from '../load-models.js';
import { requireLatest } from '../open-stage.js';
import {
  type BranchedOptions,
  branchOption,
  dbOption,
  encodingOption,
  modelsOption,
} from '../options.js';
import type { Output } from '../output.js';
import { changeLines, countsOf, summary } from '../show-changes.js';

interface Options extends BranchedOptions {
  readonly dryRun?: boolean;
  readonly encoding?: string;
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
    .addOption(branchOption('write'))
    .addOption(modelsOption())
    .addOption(dbOption())
    .action(async (path: string, { models, db, branch, dryRun, encoding, message }: Options) => {
      if (IMPORT_ONLY.test(path) && statSync(path, { throwIfNoEntry: false })?.isFile()) {
        throw new StageError(
          'USAGE',
          `${path} is not a backup. To add its rows, use \`stagekit import\`. ` +
            'For a backup in CSV files, name their folder.',
        );
      }
      const [project, database] = [await loadModels(models), databaseAt(db)];
      await requireLatest(project, database);
      const { changes, revision } = await editStage(
        {
          project,
          database,
          branch,
          message: message ?? `Restore ${basename(path)}`,
          dryRun,
          run(stage) {
            output.progress(`Reading ${path}`);
            return restore(stage, path, { encoding });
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
        output.result({ counts, revision }, [`Restored ${path}: ${summary(counts)}${commit}.`]);
      }
    });
}
