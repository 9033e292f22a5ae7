import { BackRepoError, type Stage } from '@stagekit/core';
import { isSqlite } from './files/is-sqlite.js';
import { inTurn, pathOf } from './files/turns.js';
import { formatOf } from './formats.js';
import { type BackupOptions, checkOptions, checkStage, type RestoreOptions } from './options.js';
import { takeSnapshot } from './snapshot.js';

/**
 * Writes the stage, as it is at the call, in the format that the path's extension names. The file
 * is replaced atomically.
 */
export async function backup(
  stage: Stage,
  path: string | URL,
  options: BackupOptions = {},
): Promise<void> {
  checkStage('backup', stage);
  checkOptions('backup', options);
  const file = pathOf(path);
  const format = formatOf(file);
  const snapshot = takeSnapshot(stage, options);
  await inTurn(file, async () => {
    if (await isSqlite(file))
      throw new BackRepoError(
        `Cannot write ${file}: it is a SQLite database. Choose another path.`,
      );
    await format.write(file, snapshot, options);
  });
}

/**
 * Makes the stage equal to a backup, as uncommitted changes that `status()` previews. If anything
 * in the file is refused, the stage is unchanged. Code is parsed and never run.
 */
export async function restore(
  stage: Stage,
  path: string | URL,
  options: RestoreOptions = {},
): Promise<void> {
  checkStage('restore', stage);
  checkOptions('restore', options);
  const file = pathOf(path);
  const format = formatOf(file);
  stage.replace(await inTurn(file, () => format.read(file, stage.models, options)));
}
