import { Stage } from '@stagekit/core';
import { sqlite } from '@stagekit/sqlite-backrepo';
import Database from 'better-sqlite3';
import { onTestFinished } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch-folder.js';

/** A path in a folder that is deleted after the test. */
export function scratchFile(name = 'test.db') {
  return scratchFolder()(name);
}

/** A stage on a file or back repo, closed after the test. */
export async function open(models, where, options = {}) {
  const backRepo = typeof where === 'string' ? sqlite(where) : where;
  const stage = await Stage.open(models, { backRepo, ...options });
  onTestFinished(() => stage.close());
  return stage;
}

/** Works on the file as another program would. */
export function withSql(file, work) {
  const database = new Database(file);
  try {
    return work(database);
  } finally {
    database.close();
  }
}
