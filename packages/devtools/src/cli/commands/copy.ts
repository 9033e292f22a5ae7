import type { Command } from 'commander';
import { databaseAt } from '../database.js';
import { counted, type Output } from '../output.js';

/** `stagekit copy` */
export function addCopy(program: Command, output: Output): void {
  program
    .command('copy')
    .description('copy a stage and its history to an empty database')
    .argument('<from>', 'a SQLite file or a postgres:// URL')
    .argument('<to>', 'another, which holds no data')
    .action(async (from: string, to: string) => {
      const [source, target] = [databaseAt(from), databaseAt(to)];
      output.progress(`Copying ${source.label} to ${target.label}`);
      const copied = await source.backRepo('read').copyTo(target.backRepo('write'));
      const what = `${counted(copied.instances, 'instance')} and ${counted(copied.commits, 'commit')}`;
      output.result(copied, [`Copied ${what} to ${target.label}.`]);
    });
}
