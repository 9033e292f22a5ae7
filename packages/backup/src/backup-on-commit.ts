import { resolve } from 'node:path';
import { backRepoKit, FormatError, type Stage, StageError } from '@stagekit/core';
import { fingerprint } from './files/fingerprint.js';
import { inTurn, pathOf } from './files/turns.js';
import { formatOf } from './formats.js';
import { type BackupOptions, checkOptions, checkStage, type RestoreOptions } from './options.js';
import { takeSnapshot } from './snapshot.js';

/**
 * Writes the committed state to `path` after each commit, before `commit()` resolves, and returns
 * the function that stops it. A failure goes to the stage's `error` event. A file that `restore`
 * would refuse is never overwritten, since it may hold data that the stage lacks.
 */
export function backupOnCommit(
  stage: Stage,
  path: string | URL,
  options: Omit<BackupOptions, 'committed'> & RestoreOptions = {},
): () => void {
  checkStage('backupOnCommit', stage);
  backRepoKit.assertWhole(stage, 'A backup');
  checkOptions('backupOnCommit', options);
  const format = formatOf(pathOf(path));
  const file = resolve(pathOf(path));
  const fingerprintOf = format.fingerprint ?? fingerprint;
  let written: string | undefined;

  async function checkReadable(): Promise<void> {
    const found = await fingerprintOf(file);
    if (found === undefined || found === written) return;
    try {
      await format.read(file, stage.models, options);
    } catch (cause) {
      if (!(cause instanceof StageError)) throw cause;
      throw new FormatError(
        'The commit is stored, but its backup would overwrite a file that cannot be restored. ' +
          `Mend or remove the file, or replace it with backup(). ${cause.message}`,
        { cause },
      );
    }
  }

  return stage.afterCommit(() =>
    inTurn(file, async () => {
      await checkReadable();
      await format.write(file, takeSnapshot(stage, { committed: true }), options);
      written = await fingerprintOf(file);
    }),
  );
}
