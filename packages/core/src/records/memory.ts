import { SchemaError } from '../schema/errors.js';
import type { ModelDescription } from '../schema/fields/description.js';
import type { Json } from '../schema/json.js';
import { FIRST_VALUE, ID, ORDER } from '../schema/model-info.js';
import type { BackRepo, OpenContext, StoredState } from './back-repo.js';
import { changesByModel, type InstanceRecord, type ModelChanges } from './change-set.js';
import type { Admitted } from './groups.js';
import { LoggedBackRepo } from './logged-back-repo.js';
import { Lineage } from './migrations/lineage.js';
import type { MigrationPlan } from './migrations/migration.js';
import { type StoredSchema, Upgrade } from './migrations/upgrade.js';
import { type Row, recordOfRow, rowOfRecord } from './row.js';

/** The committed instances of one model. */
interface MemoryTable {
  readonly model: ModelDescription;
  readonly rows: Map<string, Row>;
}

/** A back repo that lasts as long as the process. Stages with the same models can share one. */
class MemoryBackRepo extends LoggedBackRepo {
  revision = 0;
  protected lastOrder = 0;
  #tables = new Map<string, MemoryTable>();
  #stored: StoredSchema | undefined;
  #users = 0;

  async open(context: OpenContext): Promise<void> {
    const upgrade = new Upgrade(this.#stored, context);
    upgrade.check();
    if (upgrade.isNeeded) this.#migrate(upgrade, context);
    this.#users++;
  }

  async load(): Promise<StoredState> {
    const rows = new Map<string, Row[]>();
    for (const [name, table] of this.#tables) {
      const copies = Array.from(table.rows.values(), (row) => row.slice() as Row);
      rows.set(name, copies);
    }
    return { ...this.log.head, lastOrder: this.lastOrder, rows };
  }

  override async close(): Promise<void> {
    this.#users = Math.max(0, this.#users - 1);
  }

  async plan(context: OpenContext): Promise<MigrationPlan> {
    return new Upgrade(this.#stored, context).plan(async () => (await this.load()).rows);
  }

  recordOf(name: string, id: string): InstanceRecord | undefined {
    const { model, rows } = this.#table(name);
    const row = rows.get(id);
    return row && recordOfRow(model, row);
  }

  protected store({ request: { changes }, lastOrder }: Admitted): void {
    // Every model is looked up first, so that an unknown one changes nothing.
    const parts = [...changesByModel(changes)].map(
      ([name, own]) => [this.#table(name), own] as const,
    );
    for (const [table, own] of parts) writeRows(table, own);
    this.lastOrder = lastOrder;
    this.revision++;
  }

  #table(name: string): MemoryTable {
    const table = this.#tables.get(name);
    if (table) return table;
    throw new SchemaError(`The back repo has no model ${name}. Open it with that model first.`);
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
      new Map([...this.#tables].map(([name, table]) => [name, [...table.rows.values()]])),
    );
    const commit = upgrade.commitAfter(this.revision);
    this.log.migrate(new Lineage([this.#stored?.schema ?? [], schema], context), commit);
    this.revision = commit?.revision ?? this.revision;
    for (const row of [...rows.values()].flat())
      this.lastOrder = Math.max(this.lastOrder, row[ORDER]);
    this.#tables = new Map(
      schema.map((model) => [
        model.name,
        { model, rows: new Map(rows.get(model.name)?.map((row) => [row[ID], row])) },
      ]),
    );
    const applied = [...(this.#stored?.applied ?? []), ...migrations.map(({ name }) => name)];
    this.#stored = { schema, applied: [...new Set(applied)] };
  }
}

function writeRows({ model, rows }: MemoryTable, { added, updated, removed }: ModelChanges): void {
  for (const { id } of removed) rows.delete(id);
  for (const record of added) rows.set(record.id, rowOfRecord(model, record));
  for (const { id, fields, order } of updated) {
    const row = rows.get(id) as Row;
    if (order) row[ORDER] = order.newValue;
    model.fields.forEach(({ name }, at) => {
      if (Object.hasOwn(fields, name)) row[FIRST_VALUE + at] = fields[name]?.newValue as Json;
    });
  }
}

/**
 * A back repo in memory, with history and migrations. Several stages can share it, and it keeps
 * its data when they close.
 */
export function memory(): BackRepo {
  return new MemoryBackRepo();
}
