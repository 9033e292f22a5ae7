import { existsSync, lstatSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { BackRepoError, Stage } from '@stagekit/core';
import { sqlite } from '@stagekit/sqlite-backrepo';
import type { Database } from './database.js';
import type { Project } from './load-models.js';
import { stageOptions, withStage } from './open-stage.js';
import { heedSignals, renamedIn, withScratch } from './scratch.js';

/** A database to make. */
export interface Creation<T> {
  readonly project: Project;
  readonly database: Database;
  /** A folder to make for it, once it is whole. */
  readonly folder?: string | undefined;
  fill(stage: Stage): Promise<T>;
  /** Writes what goes with it. Ctrl+C cannot come between the two. */
  accompany?(): void;
}

function nearestExisting(path: string): string {
  return existsSync(path) ? path : nearestExisting(dirname(path));
}

/**
 * Makes a database whole or not at all, whatever stops the process. It is filled as a draft, which
 * is then renamed into place, or copied in one transaction. A code file is written so by itself.
 */
export async function createDatabase<T>(creation: Creation<T>): Promise<T> {
  const { project, database, folder = '.', fill, accompany } = creation;
  const { models, migrations } = project;
  if (database.kind === 'code') {
    const result = await withStage(
      Stage.open(models, stageOptions(project, database, 'write')),
      fill,
    );
    mkdirSync(folder, { recursive: true });
    accompany?.();
    return result;
  }
  const path = database.label;
  const isTaken = (): boolean => lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  const isNewFile = database.kind === 'sqlite' && !isTaken();
  const home = resolve(dirname(path));
  if (isNewFile && !existsSync(home) && home !== resolve(folder))
    throw new BackRepoError(`There is no folder ${dirname(path)} for ${path}. Check --db.`);

  return withScratch(isNewFile ? nearestExisting(home) : tmpdir(), async (scratch) => {
    const draft = join(scratch, 'draft.db');
    const opening = Stage.open(models, { backRepo: sqlite(draft), migrations });
    const result = await withStage(opening, fill).catch((error: unknown) => {
      throw renamedIn(error, draft, path);
    });
    await heedSignals();
    mkdirSync(folder, { recursive: true });
    if (isNewFile && !isTaken()) {
      // The log of a database that was deleted would be replayed into this one.
      for (const end of ['-wal', '-shm', '-journal']) rmSync(path + end, { force: true });
      renameSync(draft, path);
    } else await sqlite(draft, { readOnly: true }).copyTo(database.backRepo('write'));
    accompany?.();
    return result;
  });
}
