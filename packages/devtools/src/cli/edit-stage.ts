import { type ChangeSet, planMigration, Stage, StageError } from '@stagekit/core';
import type { Database } from './database.js';
import type { Project } from './load-models.js';
import { openToRead, openToWrite, withStage } from './open-stage.js';
import type { Output } from './output.js';
import { rehearseCommit } from './rehearse.js';

/** An edit to make and commit. */
export interface Edit<T> {
  readonly project: Project;
  readonly database: Database;
  readonly message: string;
  readonly dryRun: boolean | undefined;
  run(stage: Stage): Promise<T>;
}

/** What an edit gave and changed. There is no revision if nothing was committed. */
export interface Edited<T> {
  readonly value: T;
  readonly changes: ChangeSet;
  readonly revision: number | null;
}

/** Makes an edit as one commit. A dry run or a refused edit leaves no new database behind. */
export async function editStage<T>(edit: Edit<T>, output: Output): Promise<Edited<T>> {
  const { project, database, message, dryRun } = edit;
  const run = async (stage: Stage): Promise<Edited<T>> => {
    const value = await edit.run(stage);
    if (dryRun || database.isMissing) await rehearseCommit(stage);
    return { value, changes: stage.status(), revision: null };
  };
  const commit = async (stage: Stage, edited: Edited<T>): Promise<Edited<T>> => {
    output.progress(`Writing ${database.label}`);
    return { ...edited, revision: (await stage.commit({ message }))?.revision ?? null };
  };

  if (!database.isMissing) {
    if (dryRun) return withStage(openToRead(project, database, output), run);
    const { models, migrations } = project;
    const { steps } = await planMigration(models, {
      backRepo: database.backRepo('read'),
      migrations,
    });
    return withStage(openToWrite(project, database, output), async (stage) => {
      try {
        return await commit(stage, await run(stage));
      } catch (error) {
        // A command that fails is taken to have changed nothing.
        if (error instanceof StageError && steps.length > 0)
          error.message += `\n${[`${database.label} was migrated first:`, ...steps].join('\n  ')}`;
        throw error;
      }
    });
  }
  const trial = await withStage(Stage.open(project.models), run);
  if (dryRun) return trial;
  return withStage(openToWrite(project, database, output), (stage) => {
    stage.apply(trial.changes);
    return commit(stage, trial);
  });
}
