import type { Commit, InstanceKey } from '@stagekit/core';
import type { Command } from 'commander';
import { sqlDatabaseAt } from '../database.js';
import { loadModels } from '../load-models.js';
import { openUnmigrated, withBranch } from '../open-stage.js';
import {
  type BranchedOptions,
  branchOption,
  dbOption,
  instanceKey,
  modelsOption,
  wholeNumber,
} from '../options.js';
import type { Output } from '../output.js';
import { summary } from '../show-changes.js';

interface Options extends BranchedOptions {
  readonly limit?: number;
  readonly before?: number;
  readonly instance?: InstanceKey;
}

function lineOf({ revision, time, message, author, counts }: Commit, width: number): string {
  const when = `${time.toISOString().slice(0, 19)}Z`;
  const subject = message?.split('\n')[0] || '(no message)';
  // A migration's commit does not count the instances that it rewrote.
  const isMigration = /^Migrate(:| back)/.test(subject) && !Object.values(counts).some(Boolean);
  const details = [author, isMigration ? 'migration' : summary(counts)].filter(Boolean).join('; ');
  return `${String(revision).padStart(width)}  ${when}  ${subject}  (${details})`;
}

/** `stagekit log` */
export function addLog(program: Command, output: Output): void {
  program
    .command('log')
    .description('list the commits, newest first')
    .option('-n, --limit <count>', 'at most this many', wholeNumber)
    .option('--before <revision>', 'only those before a revision', wholeNumber)
    .option('--instance <model:id>', 'only those that touched an instance', instanceKey)
    .addOption(branchOption('read'))
    .addOption(modelsOption())
    .addOption(dbOption())
    .action(async ({ models, db, branch, limit, before, instance }: Options) => {
      const database = sqlDatabaseAt(db, 'history');
      const opening = openUnmigrated(await loadModels(models), database, output);
      const commits = await withBranch(opening, branch, (stage) =>
        stage.log({ limit, before, instance }),
      );
      const width = String(commits[0]?.revision).length;
      const lines = commits.map((commit) => lineOf(commit, width));
      output.result(commits, lines.length > 0 ? lines : ['No commits.']);
    });
}
