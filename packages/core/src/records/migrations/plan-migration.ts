import { knownOptions } from '../../schema/arguments.js';
import { collectModels, describe } from '../../schema/describe.js';
import { misuse } from '../../schema/errors.js';
import type { BackRepo, OpenContext } from '../back-repo.js';
import type { Migration, MigrationPlan } from './migration.js';

/** Says what `Stage.open` would do to the back repo with these options, and changes nothing. */
export async function planMigration(
  models: object,
  options: { readonly backRepo: BackRepo; readonly migrations?: readonly Migration[] },
): Promise<MigrationPlan> {
  if (!options?.backRepo?.plan) {
    throw misuse('planMigration needs a backRepo that migrates, such as sqlite() or memory().');
  }
  // It takes what `Stage.open` does, so that one object serves both.
  knownOptions('planMigration', options, ['backRepo', 'migrations', 'live']);
  return options.backRepo.plan(contextOf(models, options.migrations));
}

/** What a back repo would be told by a stage with these models. */
export function contextOf(models: object, migrations: readonly Migration[] = []): OpenContext {
  return { schema: describe(models), models: Object.values(collectModels(models)), migrations };
}
