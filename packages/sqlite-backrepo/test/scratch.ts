import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Stage } from '@stagekit/core';
import { sqlite } from '@stagekit/sqlite-backrepo';
import Database from 'better-sqlite3';
import { onTestFinished } from 'vitest';

/** A path in a folder that is deleted after the test. */
export function scratchFile(name = 'test.db') {
  const folder = mkdtempSync(join(tmpdir(), 'stagekit-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return join(folder, name);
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
