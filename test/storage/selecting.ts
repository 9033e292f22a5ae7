import { backRepoKit, memory, Stage } from 'stagekit';
import { sqlite } from 'stagekit/sqlite';
import { onTestFinished } from 'vitest';
import { scratchFolder } from '../support/scratch-folder.js';
import { scratchPostgres } from '../support/scratch-postgres.js';

/** For each back repo that can select, a function that makes a storage and gives a way to connect to it. */
export function selectingStorages() {
  const inPostgres = scratchPostgres();
  return {
    memory() {
      const backRepo = memory();
      return { connect: () => backRepo };
    },
    sqlite() {
      const path = scratchFolder()('select.db');
      return { path, connect: (options?) => sqlite(path, options) };
    },
    postgres: () => inPostgres(),
  };
}

/** A whole stage that lasts as long as the test. */
export async function openWhole(models, backRepo) {
  const stage = await Stage.open(models, { backRepo });
  onTestFinished(() => stage.close());
  return stage;
}

/** Opens a back repo as a partial stage does, for as long as the test lasts. */
export async function openPartial(models, given) {
  const backRepo = given.forModels?.(models) ?? given;
  await backRepo.open({ ...backRepoKit.contextOf(models), partial: true });
  onTestFinished(() => backRepo.close());
  return backRepo;
}
