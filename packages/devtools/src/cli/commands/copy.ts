import type { Command } from 'commander';
import { isToBeMade, sqlDatabaseAt } from '../database.js';
import { createOption } from '../options.js';
import { counted, type Output } from '../output.js';

/** `stagekit copy` */
export function addCopy(program: Command, output: Output): void {
  program
    .command('copy')
    .description('copy a stage and its history to an empty database')
    .argument('<from>', 'a SQLite file or a postgres:// URL')
    .argument('<to>', 'another, which holds no data')
    .addOption(createOption())
    .action(async (from: string, to: string, { create }: { readonly create?: boolean }) => {
      const source = sqlDatabaseAt(from, 'history to copy');
      const target = sqlDatabaseAt(to, 'history, and is written by `stagekit backup`');
      await isToBeMade(target, create || target.kind === 'postgres');
      output.progress(`Copying ${source.label} to ${target.label}`);
      const copied = await source.backRepo('read').copyTo(target.backRepo('write'));
      const what = `${counted(copied.instances, 'instance')} and ${counted(copied.commits, 'commit')}`;
      output.result(copied, [`Copied ${what} to ${target.label}.`]);
    });
}
