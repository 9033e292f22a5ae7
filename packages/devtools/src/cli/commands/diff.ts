import type { Command } from 'commander';
import { sqlDatabaseAt } from '../database.js';
import { loadModels } from '../load-models.js';
import { openUnmigrated, withBranch } from '../open-stage.js';
import {
  type BranchedOptions,
  branchOption,
  dbOption,
  modelsOption,
  wholeNumber,
} from '../options.js';
import type { Output } from '../output.js';
import { changeLines, countsOf, summary } from '../show-changes.js';

/** `stagekit diff [from] [to]` */
export function addDiff(program: Command, output: Output): void {
  program
    .command('diff')
    .description('show what changed between two revisions, or in the last commit')
    .argument('[from]', 'a revision (default: the one before the latest)', wholeNumber)
    .argument('[to]', 'a revision (default: the latest)', wholeNumber)
    .addOption(branchOption('read'))
    .addOption(modelsOption())
    .addOption(dbOption())
    .action(
      async (start: number | undefined, end: number | undefined, options: BranchedOptions) => {
        const opening = openUnmigrated(
          await loadModels(options.models),
          sqlDatabaseAt(options.db, 'history'),
          output,
        );
        await withBranch(opening, options.branch, async (stage) => {
          const from = start ?? Math.max(stage.revision - 1, 0);
          const to = end ?? stage.revision;
          const changes = await stage.diff(from, to);
          const counts = countsOf(changes);
          output.result({ from, to, counts, changes }, [
            ...changeLines(changes),
            `From revision ${from} to ${to}: ${summary(counts)}.`,
          ]);
        });
      },
    );
}
