import { branches, type ChangeSet, planMigration, Stage, StageError } from '@stagekit/core';
import { type Database, requireExisting } from './database.js';
import type { Project } from './load-models.js';
import { openToRead, openToWrite, withStage } from './open-stage.js';
import type { Output } from './output.js';
import { rehearseCommit } from './rehearse.js';

/** An edit to make and commit. */
export interface Edit<T> {
  readonly project: Project;
  readonly database: Database;
  readonly branch?: string | undefined;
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
  const { project, database, branch, message, dryRun } = edit;
  if (branch !== undefined) requireExisting(database);
  const run = async (stage: Stage, isTrial = false): Promise<Edited<T>> => {
    const value = await edit.run(stage);
    if (dryRun || isTrial) await rehearseCommit(stage);
    return { value, changes: stage.status(), revision: null };
  };
  const commit = async (stage: Stage, edited: Edited<T>): Promise<Edited<T>> => {
    output.progress(`Writing ${database.label}`);
    return { ...edited, revision: (await stage.commit({ message }))?.revision ?? null };
  };

  /** A new branch is made only once the edit has worked on the main line, where it is never committed. */
  const perform = async (main: Stage): Promise<Edited<T>> => {
    const all = branch === undefined ? [] : await branches(main).list();
    const isNew = branch !== undefined && !all.some(({ name }) => name === branch);
    const stage = branch === undefined || isNew ? main : await branches(main).open(branch);
    const edited = await run(stage, isNew);
    if (dryRun) return edited;
    if (!isNew) return commit(stage, edited);
    const made = await branches(main).open(branch);
    made.apply(edited.changes);
    return commit(made, edited);
  };

  if (!database.isMissing) {
    if (dryRun) return withStage(openToRead(project, database, output), perform);
    const { models, migrations } = project;
    const { steps } = await planMigration(models, {
      backRepo: database.backRepo('read'),
      migrations,
    });
    return withStage(openToWrite(project, database, output), async (stage) => {
      try {
        return await perform(stage);
      } catch (error) {
        // A command that fails is taken to have changed nothing.
        if (error instanceof StageError && steps.length > 0)
          error.message += `\n${[`${database.label} was migrated first:`, ...steps].join('\n  ')}`;
        throw error;
      }
    });
  }
  const trial = await withStage(Stage.open(project.models), (stage) => run(stage, true));
  if (dryRun) return trial;
  return withStage(openToWrite(project, database, output), (stage) => {
    stage.apply(trial.changes);
    return commit(stage, trial);
  });
}
