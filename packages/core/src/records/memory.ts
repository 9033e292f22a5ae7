import { SchemaError } from '../schema/errors.js';
import type { BackRepo, OpenContext } from './back-repo.js';
import { newMark } from './mark.js';
import { MemoryBackRepo } from './memory-back-repo.js';
import { Lineage } from './migrations/lineage.js';
import type { MigrationPlan } from './migrations/migration.js';
import { type StoredSchema, Upgrade } from './migrations/upgrade.js';

class MigratingBackRepo extends MemoryBackRepo {
  #stored: StoredSchema | undefined;
  #users = 0;

  override async open(context: OpenContext): Promise<void> {
    const upgrade = new Upgrade(this.#stored, context);
    upgrade.check();
    if (upgrade.isNeeded) this.#migrate(upgrade, context);
    this.#users++;
  }

  override async close(): Promise<void> {
    this.#users = Math.max(0, this.#users - 1);
  }

  async plan(context: OpenContext): Promise<MigrationPlan> {
    return new Upgrade(this.#stored, context).plan(async () => (await this.load()).rows);
  }

  #migrate(upgrade: Upgrade, context: OpenContext): void {
    // Calls do not say which stage made them, so one on the old models could not be stopped.
    if (this.#users > 0) {
      throw new SchemaError(
        'This memory() is open in a stage with other models or migrations. Close that stage first.',
      );
    }
    const { schema, migrations } = context;
    const rows = upgrade.apply(
      new Map([...this.tables].map(([name, table]) => [name, [...table.rows.values()]])),
    );
    const commit = upgrade.commitAfter(this.revision);
    const lineage = new Lineage([this.#stored?.schema ?? [], schema], context);
    const barrier = commit?.revision ?? this.barrier;
    this.entries = this.entries.map((entry) => ({
      ...entry,
      deltas: entry.deltas.flatMap((delta) => {
        if (entry.commit.revision > barrier) return lineage.upgrade(delta);
        // Behind a migration only the ids are ever read, by `log`.
        const model = lineage.nameOf(delta.model);
        return model ? { ...delta, model } : [];
      }),
    }));
    if (commit) this.entries.push({ commit, mark: newMark(), deltas: [] });
    for (const row of [...rows.values()].flat()) this.lastOrder = Math.max(this.lastOrder, row[1]);
    this.barrier = barrier;
    this.tables = new Map(
      schema.map((model) => [
        model.name,
        { model, rows: new Map(rows.get(model.name)?.map((row) => [row[0], row])) },
      ]),
    );
    const applied = [...(this.#stored?.applied ?? []), ...migrations.map(({ name }) => name)];
    this.#stored = { schema, applied: [...new Set(applied)] };
  }
}

/**
 * A back repo in memory, with history and migrations. Several stages can share it, and it keeps
 * its data when they close.
 */
export function memory(): BackRepo {
  return new MigratingBackRepo();
}
