import {
  backRepoKit as kit,
  type MigrationPlan,
  type OpenContext,
  type Row,
  SchemaError,
} from '@stagekit/core';
import { sql } from 'kysely';
import type { Build } from './binding.js';
import { mainLine } from './branches/main-line.js';
import { SqlBranchTables } from './branches/tables.js';
import type { SchemaHistory } from './catalog.js';
import { CommitLog } from './commit-log.js';
import { createTable, indexesOf, separateForeignKeysOf } from './definitions.js';
import type { Definition, Rebuild } from './dialect.js';
import type { SqlSession } from './driver.js';
import { type CatalogSetting, highestOrder, upgradeFormat } from './format-upgrade.js';
import { layOut, type ModelLayout, type Table, tablesOf } from './layout.js';
import { ModelTables } from './model-tables.js';
import { hasPaging, withPaging } from './paging.js';
import { RowReader } from './row-reader.js';
import { RowWriter } from './row-writer.js';
import { type Fragment, PARAMETER } from './statements.js';

/** What a migrator works with. */
export interface MigrationSetting extends CatalogSetting {
  readonly context: OpenContext;
  /** Set to take the database back to the models of an earlier build. */
  readonly back?: { readonly drop: boolean } | undefined;
}

/**
 * Brings the tables in line with the models, inside one transaction. A table that changes is made
 * again, so a migrated database has the very definitions that a new one would.
 */
export class Migrator {
  readonly upgrade: kit.Upgrade;
  readonly #setting: MigrationSetting;
  readonly #stored: SchemaHistory | undefined;
  readonly #before: readonly ModelLayout[];
  readonly #after: readonly ModelLayout[];

  private constructor(
    setting: MigrationSetting,
    stored: SchemaHistory | undefined,
    names: ReadonlySet<string>,
  ) {
    const {
      context,
      back,
      statements: { dialect },
    } = setting;
    this.upgrade = back
      ? new kit.Downgrade(stored ?? { schema: [], applied: [] }, context, back)
      : new kit.Upgrade(stored, context);
    this.#setting = setting;
    this.#stored = stored;
    const [before, after] = [
      layOut(stored?.schema ?? [], dialect),
      layOut(context.schema, dialect),
    ];
    // Whoever migrates keeps the indexes that other builds' partial stages rely on.
    const isPaged = hasPaging(before, names, dialect);
    this.#before = isPaged ? before.map(withPaging) : before;
    this.#after = isPaged ? after.map(withPaging) : after;
  }

  /** Reads what the database holds, and refuses to take over a table that is someone else's. */
  static async inspect(setting: MigrationSetting): Promise<Migrator> {
    const { session, catalog, statements } = setting;
    const { dialect } = statements;
    const names = new Set((await dialect.existingNames(session)).map(dialect.foldName));
    const stored = names.has(catalog.tables.meta.name) ? await catalog.schemas(session) : undefined;
    const migrator = new Migrator(setting, stored, names);
    for (const { name } of migrator.#before.flatMap(tablesOf)) names.delete(dialect.foldName(name));
    const taken = migrator.#after
      .flatMap(tablesOf)
      .find(({ name }) => names.has(dialect.foldName(name)));
    if (!taken) return migrator;
    throw new SchemaError(
      `The database already has a "${taken.name}" that Stagekit did not make, so nothing was ` +
        'changed. Use another database, or give the model another name.',
    );
  }

  /** Where the models stand among the stored ones, if there is nothing to migrate. */
  get build(): Build {
    const { versions = [], minSchema = 1 } = this.#stored ?? {};
    const { context } = this.#setting;
    return { context, versions: versions.slice(0, this.upgrade.version), minSchema };
  }

  async plan(): Promise<MigrationPlan> {
    const plan = await this.upgrade.plan(() => this.#loadAll());
    const problems = kit.branchProblems(await this.#branchesInTheWay());
    return { ...plan, problems: [...plan.problems, ...problems] };
  }

  /** Migrates if there is need, and says where the models stand afterwards. */
  async run(): Promise<Build> {
    const { upgrade } = this;
    const { context } = this.#setting;
    upgrade.check();
    if (this.#stored) await upgradeFormat(this.#setting);
    if (!upgrade.isNeeded) return this.build;
    kit.refuseBranches(await this.#branchesInTheWay());
    if (!this.#stored) await this.#setting.catalog.create(this.#setting.session);
    const isRemade = (layout: ModelLayout): boolean => {
      const source = this.#sourceOf(layout);
      return !source || upgrade.rewrites(layout.model.name) || !this.#isAlike(source, layout);
    };
    const remade = this.#after.filter(isRemade);
    const needsData = upgrade.needsData || remade.some((layout) => this.#sourceOf(layout));
    await this.#remake(remade, needsData ? upgrade.apply(await this.#loadAll()) : new Map());
    await this.#renameRemovals();
    const lineage = new kit.Lineage([this.#stored?.schema ?? [], context.schema], context);
    await kit.runWork(kit.migrateRows(this.#branchTables(), lineage));
    return this.#record();
  }

  async #branchesInTheWay(): Promise<kit.StoredBranch[]> {
    const { isNeeded, pending } = this.upgrade;
    const isRewritten = this.#setting.back ? isNeeded : pending.length > 0;
    return isRewritten ? this.#branchTables().all() : [];
  }

  #branchTables(): SqlBranchTables {
    const { session, statements, catalog } = this.#setting;
    const { versions = [], hasBranches = false } = this.#stored ?? {};
    const log = new CommitLog(statements, catalog, versions, undefined);
    const main = mainLine(session, catalog, log, new ModelTables(this.#before, statements));
    return new SqlBranchTables({ session, statements, log, main, hasBranches });
  }

  async #remake(remade: readonly ModelLayout[], rows: ReadonlyMap<string, Row[]>): Promise<void> {
    const { session, statements } = this.#setting;
    const { dialect } = statements;
    const kept = this.#after.filter((layout) => !remade.includes(layout));
    const keptSources = kept.flatMap((layout) => this.#sourceOf(layout) ?? []);
    const dropped = this.#before.filter((layout) => !keptSources.includes(layout));
    const each = (layouts: readonly ModelLayout[], list: typeof indexesOf): Definition[] =>
      layouts.flatMap(tablesOf).flatMap((table) => list(table, dialect));

    const rebuilds: Rebuild[] = [];
    const revisions = new Map<ModelLayout, Map<string, number>>();
    for (const layout of remade) {
      const source = this.#sourceOf(layout);
      if (!source) continue;
      revisions.set(layout, await new RowReader(source, statements).revisions(session));
      rebuilds.push(...rebuildsOf(source, layout));
    }
    const attachments = await dialect.detach(session, rebuilds);

    const oldIndexes = each(keptSources, indexesOf);
    const newIndexes = each(this.#after, indexesOf);
    await this.#execute([
      ...each(this.#before, separateForeignKeysOf).map(({ drop }) => drop),
      ...this.#lacking(oldIndexes, newIndexes).map(({ drop }) => drop),
      ...dropped.flatMap(tablesOf).map(({ name }) => sql`drop table ${sql.id(name)}`),
      ...remade.flatMap(tablesOf).map((table) => createTable(table, dialect)),
    ]);
    for (const layout of remade) {
      const migrated = rows.get(layout.model.name) ?? [];
      const last = migrated.map(([id]) => revisions.get(layout)?.get(id) ?? 0);
      await new RowWriter(layout, statements).insert(session, migrated, last);
    }
    await this.#execute([
      ...this.#lacking(newIndexes, oldIndexes).map(({ create }) => create),
      ...each(this.#after, separateForeignKeysOf).map(({ create }) => create),
    ]);
    for (const attachment of attachments) await reattach(session, attachment);
    if (dropped.length > 0) await dialect.verifyAttachments?.(session);
  }

  /** Goes by way of a name that no model can have, because two models may swap theirs. */
  async #renameRemovals(): Promise<void> {
    const { session, statements } = this.#setting;
    const heirs = new Map([...this.upgrade.sources].map(([name, source]) => [source.name, name]));
    const moved = this.#before.map(({ model }) => model.name).filter((n) => heirs.get(n) !== n);
    const where = sql`where model = ${PARAMETER}`;
    const move = statements.compile(
      sql`update _stagekit_removals set model = ${PARAMETER} ${where}`,
    );
    const forget = statements.compile(sql`delete from _stagekit_removals ${where}`);
    for (const name of moved) await session.run(move, [`_stagekit.${name}`, name]);
    for (const name of moved) {
      if (heirs.has(name)) await session.run(move, [heirs.get(name), `_stagekit.${name}`]);
      else await session.run(forget, [`_stagekit.${name}`]);
    }
  }

  async #record(): Promise<Build> {
    const { session, statements, catalog, context } = this.#setting;
    const { harmless, undone, recorded, stopsEarlierBuilds } = this.upgrade;
    const schema = this.upgrade.schemaToStore();
    const versions = [...(this.#stored?.versions ?? []), schema];
    const rewrite = this.upgrade.rewriteAfter((await catalog.head(session)).revision);
    await catalog.addVersion(session, versions.length, schema, { harmless, rewrite });
    if (stopsEarlierBuilds) await catalog.set(session, 'min_schema', versions.length);
    const forget = statements.compile(
      sql`delete from _stagekit_migrations where name = ${PARAMETER}`,
    );
    for (const name of undone) await session.run(forget, [name]);
    const records = recorded.map((name) => [name, new Date().toISOString()]);
    await catalog.insert(session, 'migrations', records);
    const head = await catalog.head(session);
    const commit = this.upgrade.commitAfter(head.revision);
    if (commit) {
      const lastOrder = Math.max(head.lastOrder, await highestOrder(this.#setting, this.#after));
      const entry = { commit, mark: kit.newMark(), lastOrder, deltas: [] };
      await new CommitLog(statements, catalog, versions, context).append(session, [entry]);
      await catalog.set(session, 'barrier', commit.revision);
    }
    return { context, versions, minSchema: head.minSchema };
  }

  async #loadAll(): Promise<Map<string, Row[]>> {
    const { session, statements } = this.#setting;
    const rows = new Map<string, Row[]>();
    for (const layout of this.#before) {
      rows.set(layout.model.name, await new RowReader(layout, statements).rows(session));
    }
    return rows;
  }

  #sourceOf({ model }: ModelLayout): ModelLayout | undefined {
    return this.#before.find((layout) => layout.model === this.upgrade.sources.get(model.name));
  }

  #isAlike(a: ModelLayout, b: ModelLayout): boolean {
    const shape = ({ name, columns }: Table): string[] =>
      columns.map((c) => JSON.stringify([name, c.name, c.type.name, c.nullable, c.references]));
    const [left, right] = [a, b].map((layout) => tablesOf(layout).flatMap(shape).sort().join());
    return left === right;
  }

  #lacking(definitions: readonly Definition[], from: readonly Definition[]): Definition[] {
    const text = ({ create }: Definition): string => this.#setting.statements.compile(create);
    const present = new Set(from.map(text));
    return definitions.filter((definition) => !present.has(text(definition)));
  }

  async #execute(fragments: readonly Fragment[]): Promise<void> {
    const { session, statements } = this.#setting;
    for (const fragment of fragments) await session.run(statements.compile(fragment));
  }
}

function rebuildsOf(source: ModelLayout, { model, table, links }: ModelLayout): Rebuild[] {
  const heirOf = (old: string): string | undefined => {
    const renamed = model.fields.find(({ renamedFrom }) => renamedFrom?.includes(old))?.name;
    const named = (name?: string): Table | undefined =>
      links.find(({ field }) => field === name)?.place;
    return (named(old) ?? named(renamed))?.name;
  };
  return [
    { table: source.table, heir: table.name },
    ...source.links.map(({ field, place }) => ({ table: place, heir: heirOf(field) })),
  ];
}

async function reattach(session: SqlSession, statement: string): Promise<void> {
  try {
    await session.run(statement);
  } catch (cause) {
    throw new SchemaError(
      `This no longer fits the migrated table, so nothing was changed: ${statement}. ` +
        'Drop it, open the stage, and then create it again.',
      { cause },
    );
  }
}
