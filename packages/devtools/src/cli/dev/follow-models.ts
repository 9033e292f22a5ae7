// What a change of the models may do to the database, while someone is half-way through typing them:
// add, and change rules or indexes, none of which touches a stored value. An addition that is then
// edited or deleted is taken back, if it holds no data. All else waits for `stagekit migrate`.
import { memory, planMigration, SchemaError, Stage } from '@stagekit/core';
import type { Database, SqlDatabase } from '../database.js';
import type { Project } from '../load-models.js';
import { listed, planOf, refusePending } from '../open-stage.js';

/** A step that is not known to be harmless waits. */
const HARMLESS = /^(Add|Index|Stop indexing|Change the rules of|Require a unique|Stop requiring) /;

const isHarmless = (steps: readonly string[]): boolean =>
  steps.every((step) => HARMLESS.test(step));

/** Whether a database with the first models would reach the second by harmless steps. */
async function leadsTo(from: Project, to: Project): Promise<boolean> {
  const backRepo = memory();
  await (await Stage.open(from.models, { backRepo, migrations: from.migrations })).close();
  const plan = await planMigration(to.models, { backRepo, migrations: to.migrations });
  return plan.problems.length === 0 && isHarmless(plan.steps);
}

/** Returns the database to the latest of the earlier models that lead to `next`, if that loses nothing. */
async function takeBack(
  database: SqlDatabase,
  earlier: readonly Project[],
  next: Project,
): Promise<readonly string[]> {
  for (const project of earlier.toReversed()) {
    if (!(await leadsTo(project, next))) continue;
    const { models, migrations } = project;
    const plan = await database.backRepo('read').migrateBack(models, { migrations, dryRun: true });
    if (plan.problems.length > 0) continue;
    return (await database.backRepo('write').migrateBack(models, { migrations })).steps;
  }
  return [];
}

/** A change of the models. */
export interface Change {
  readonly database: Database;
  readonly readOnly: boolean | undefined;
  /** The models that this process has served before the present ones, oldest first. */
  readonly earlier: readonly Project[];
  readonly next: Project;
  /** Told of the steps of going back, once they are taken. */
  onBack(steps: readonly string[]): void;
}

/** Gives the steps that opening with the next models will take, or throws why they have to wait. */
export async function prepareFor(change: Change): Promise<readonly string[]> {
  const { database, readOnly, earlier, next, onBack } = change;
  if (database.kind === 'memory')
    throw new SchemaError(
      'A database in memory would be lost. Restart `stagekit dev` to use them.',
    );
  let plan = await planOf(next, database);
  if (readOnly) refusePending(plan, database);
  else if (database.kind !== 'code' && (plan.problems.length > 0 || plan.isEarlier)) {
    const undone = await takeBack(database, earlier, next);
    if (undone.length > 0) onBack(undone);
    plan = await planOf(next, database);
  }
  if (plan.problems.length > 0)
    throw new SchemaError(listed(`${database.label} cannot be migrated yet.`, plan.problems));
  if (isHarmless(plan.steps)) return plan.steps;
  const heading = `This rewrites or deletes data in ${database.label}, so it waits until you run \`stagekit migrate\`:`;
  throw new SchemaError(listed(heading, plan.steps));
}
