import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { StageError } from '@stagekit/core';
import type { Command } from 'commander';
import { backupTo } from '../backup-files.js';
import { databaseAt, specifierOf } from '../database.js';
import { loadModels } from '../load-models.js';
import { openUnmigrated, withBranch } from '../open-stage.js';
import { type BranchedOptions, branchOption, dbOption, modelsOption } from '../options.js';
import { counted, type Output } from '../output.js';
import { isReplaceable } from './is-replaceable.js';

interface Options extends BranchedOptions {
  readonly force?: boolean;
}

const ADVICE =
  'To restore this backup, run `stagekit restore` with --models naming those earlier models and ' +
  '--db a new file, and then `stagekit migrate` on that. After additions and renames alone, ' +
  "today's models restore it too.";

function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return resolve(path);
  }
}

/** `stagekit backup <path>` */
export function addBackup(program: Command, output: Output): void {
  program
    .command('backup')
    .description('write the data as code, JSON, a workbook or CSV files')
    .argument('<path>', 'a .ts, .js, .json or .xlsx file, or a folder or .zip for CSV files')
    .option('--force', 'replace a file that is not a backup')
    .addOption(branchOption('read'))
    .addOption(modelsOption())
    .addOption(dbOption())
    .action(async (path: string, options: Options) => {
      if ([options.models, options.db].map(realPath).includes(realPath(path))) {
        throw new StageError('USAGE', `${path} holds the models or the data. Name another file.`);
      }
      const project = await loadModels(options.models);
      const database = databaseAt(options);
      const opening = openUnmigrated(project, database, output, { needsAll: true, advice: ADVICE });
      await withBranch(opening, options.branch, async (stage) => {
        if (!options.force && !(await isReplaceable(path, stage.models))) {
          throw new StageError(
            'USAGE',
            `${path} exists, and cannot be read as a backup of these models. ` +
              'Name another file, or replace it with --force.',
          );
        }
        output.progress(`Writing ${path}`);
        await backupTo(stage, path, { models: specifierOf(options.models, path) });
        const instances = Object.values(stage.models).reduce((sum, m) => sum + stage.count(m), 0);
        output.result({ path, instances, revision: stage.revision }, [
          `Wrote ${counted(instances, 'instance')} to ${path}, as of revision ${stage.revision}.`,
        ]);
      });
    });
}
