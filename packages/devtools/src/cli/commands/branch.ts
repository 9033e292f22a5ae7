import {
  type Branches,
  branches,
  countChanges,
  type MergePreview,
  type Stage,
  StageError,
} from '@stagekit/core';
import { type Command, Option } from 'commander';
import { requireStage, type SqlDatabase, sqlDatabaseAt } from '../database.js';
import { loadModels, type Project } from '../load-models.js';
import { openToWrite, openUnmigrated, withStage } from '../open-stage.js';
import { dbOption, modelsOption, type StageOptions, wholeNumber } from '../options.js';
import { counted, type Output } from '../output.js';
import { changeLines, conflictLine, countsOf, summary } from '../show-changes.js';

interface Options extends StageOptions {
  readonly dryRun?: boolean;
  readonly message?: string;
  readonly revision?: number;
  readonly keep?: 'branch' | 'main';
}

const SIDES = { branch: 'ours', main: 'theirs' } as const;

function obstacleLines({ conflicts, issues }: MergePreview): string[] {
  return [...conflicts.map(conflictLine), ...issues.map(({ message }) => `! ${message}`)];
}

function previewLines(preview: MergePreview, verdict: string, main: Stage): string[] {
  const { changes, conflicts, issues } = preview;
  const obstacles = [
    ...(conflicts[0] ? [counted(conflicts.length, 'conflict')] : []),
    ...(issues[0] ? [counted(issues.length, 'broken rule')] : []),
  ];
  const last = `${verdict}: ${[summary(countsOf(changes)), ...obstacles].join('; ')}.`;
  return [...changeLines(changes, main), ...obstacleLines(preview), last];
}

/** Says all that is in the way, where the library's own refusal names the first. */
function assertClean(preview: MergePreview, name: string): void {
  const lines = obstacleLines(preview);
  if (lines.length === 0) return;
  const hasConflicts = preview.conflicts.length > 0;
  const advice = hasConflicts
    ? 'Choose a side with --keep branch or --keep main, or decide each in `stagekit dev`.'
    : 'Mend these on either side.';
  const message = [`${name} and the main line do not fit, so nothing was changed.`, ...lines];
  throw new StageError(hasConflicts ? 'CONFLICT' : 'INTEGRITY', `${message.join('\n')}\n${advice}`);
}

/**
 * A migration that is written out waits for the branches, so they are merged under the stored
 * models. Those have no checks, but that migration then validates all the data.
 */
async function blocksMigration(project: Project, database: SqlDatabase): Promise<boolean> {
  const stored = await database.backRepo('read').contents();
  return (
    stored.kind === 'stage' &&
    project.migrations.some(({ name }) => !stored.migrations.includes(name))
  );
}

/** `stagekit branch` */
export function addBranch(program: Command, output: Output): void {
  const parent = program.command('branch').description('list, review, merge and delete branches');
  const command = (usage: string, description: string, isDefault = false): Command =>
    parent
      .command(usage, { isDefault })
      .description(description)
      .addOption(modelsOption())
      .addOption(dbOption());

  const withBranches = async <T>(
    { models, db, dryRun }: Options,
    work: (all: Branches, main: Stage) => Promise<T>,
    use: 'commit' | 'other' = 'other',
  ): Promise<T> => {
    const [project, database] = [await loadModels(models), sqlDatabaseAt(db, 'branches')];
    await requireStage(database);
    const opening =
      use === 'commit' && !dryRun && !(await blocksMigration(project, database))
        ? openToWrite(project, database, output)
        : openUnmigrated(project, database, output, { access: dryRun ? 'read' : 'write' });
    return withStage(opening, (stage) => work(branches(stage), stage));
  };

  command('list', 'list the branches', true).action(async (options: Options) => {
    const all = await withBranches({ ...options, dryRun: true }, (found) => found.list());
    const width = Math.max(...all.map(({ name }) => name.length));
    const lines = all.map(
      ({ name, createdAt, commits, base }) =>
        `${name.padEnd(width)}  ${createdAt.toISOString().slice(0, 10)}  ` +
        `${counted(commits, 'commit')}, on revision ${base}`,
    );
    output.result(all, lines.length > 0 ? lines : ['No branches.']);
  });

  command('diff <name>', 'show what merging a branch would change, and what is in the way').action(
    async (name: string, options: Options) => {
      await withBranches({ ...options, dryRun: true }, async (all, main) => {
        const { revision } = (await all.list()).find((one) => one.name === name) ?? {};
        const preview = await all.preview(name);
        const verdict = `From the main line to ${name}, at its revision ${revision}`;
        output.result({ ...preview, revision }, previewLines(preview, verdict, main));
      });
    },
  );

  for (const [call, description] of [
    ['merge', 'commit a branch to the main line, and delete it'],
    ['update', 'take the main line into a branch'],
  ] as const) {
    const joining = command(`${call} <name>`, description);
    if (call === 'merge')
      joining.option(
        '--revision <number>',
        'refuse unless the branch is at this revision',
        wholeNumber,
      );
    joining
      .addOption(new Option('--keep <side>', 'who wins each conflict').choices(Object.keys(SIDES)))
      .option('-m, --message <text>', 'the message of the commit')
      .option('--dry-run', 'show what the branch would change, and write nothing')
      .action((name: string, options: Options) =>
        withBranches(
          options,
          async (all, main) => {
            const { keep, message, dryRun, revision } = options;
            const onConflict = keep && SIDES[keep];
            const preview = await all.preview(name, { onConflict });
            if (dryRun) {
              output.exitCode = Number(obstacleLines(preview).length > 0);
              return output.result(preview, previewLines(preview, 'Dry run', main));
            }
            assertClean(preview, name);
            const commit = await all[call](name, {
              message,
              onConflict,
              ...(revision !== undefined && { revision }),
            });
            const done = `${call === 'merge' ? 'Merged' : 'Updated'} ${name}`;
            const { revision: made = null, counts = { added: 0, updated: 0, removed: 0 } } =
              commit ?? {};
            const place = commit ? `, as revision ${made}` : '';
            output.result({ counts, revision: made }, [`${done}: ${summary(counts)}${place}.`]);
          },
          'commit',
        ),
      );
  }

  command('delete <name>', 'delete a branch with its commits')
    .option('--dry-run', 'say what would be lost, and write nothing')
    .action((name: string, options: Options) =>
      withBranches(options, async (all) => {
        const { changes } = await all.preview(name);
        if (!options.dryRun) await all.delete(name);
        const verb = options.dryRun ? 'Would delete' : 'Deleted';
        output.result({ name, counts: countsOf(changes) }, [
          `${verb} ${name}, with ${counted(countChanges(changes), 'unmerged change')}.`,
        ]);
      }),
    );
}
