import { branches, type ChangeSet, Stage, StageError } from '@stagekit/core';
import { createDatabase } from './create-database.js';
import { type Database, isToBeMade, requireStage } from './database.js';
import type { Project } from './load-models.js';
import { listed, openToRead, openToWrite, planOf, withStage } from './open-stage.js';
import type { Output } from './output.js';
import { rehearseCommit } from './rehearse.js';

/** An edit to make and commit. */
export interface Edit<T> {
  readonly project: Project;
  readonly database: Database;
  readonly branch?: string | undefined;
  readonly message: string;
  readonly dryRun: boolean | undefined;
  /** `--create` was given. */
  readonly create: boolean | undefined;
  /** The folder to make for a new database. */
  readonly folder?: string;
  run(stage: Stage): Promise<T>;
}

/** What an edit gave and changed. There is no revision if nothing was committed. */
export interface Edited<T> {
  readonly value: T;
  readonly changes: ChangeSet;
  readonly revision: number | null;
  /** Set if the database was made for it. */
  readonly created?: true;
}

/** Makes an edit as one commit. A dry run, a refusal or Ctrl+C leaves no new database behind. */
export async function editStage<T>(edit: Edit<T>, output: Output): Promise<Edited<T>> {
  const { project, database, branch, message, dryRun } = edit;
  if (branch !== undefined) await requireStage(database);
  const isNew = await isToBeMade(database, edit.create);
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
    const isNewBranch = branch !== undefined && !all.some(({ name }) => name === branch);
    const stage = branch === undefined || isNewBranch ? main : await branches(main).open(branch);
    const edited = await run(stage, isNewBranch);
    if (dryRun) return edited;
    if (!isNewBranch) return commit(stage, edited);
    const made = await branches(main).open(branch);
    made.apply(edited.changes);
    return commit(made, edited);
  };

  if (!isNew) {
    if (dryRun) return withStage(openToRead(project, database, output), perform);
    const { steps } = await planOf(project, database);
    return withStage(openToWrite(project, database, output), async (stage) => {
      try {
        return await perform(stage);
      } catch (error) {
        // A command that fails is taken to have changed nothing.
        if (error instanceof StageError && steps.length > 0)
          error.message += `\n${listed(`${database.label} was migrated first:`, steps)}`;
        throw error;
      }
    });
  }
  const trial = await withStage(Stage.open(project.models), run);
  if (dryRun) return trial;
  const fill = async (stage: Stage): Promise<Edited<T>> => {
    stage.apply(trial.changes);
    return { ...(await commit(stage, trial)), created: true };
  };
  return createDatabase({ project, database, folder: edit.folder, fill });
}
