import { SchemaError } from '../schema/errors.js';
import type { ModelDescription } from '../schema/fields/description.js';
import { ID, type ModelInfo, ORDER } from '../schema/model-info.js';
import type { ModelClass } from '../schema/model-types.js';
import type { CommitRequest, CommitResult, OpenContext, StoredState } from './back-repo.js';
import { MemoryBranches } from './branches/memory-branches.js';
import { branchProblems, refuseBranches } from './branches/upkeep.js';
import { changeRows } from './change-rows.js';
import { changesByModel, type InstanceRecord } from './change-set.js';
import { refuseEarlierErasure } from './erasing.js';
import { type Admitted, admit, outcomesOf } from './groups.js';
import { isLatest } from './history-bounds.js';
import { LoggedBackRepo } from './logged-back-repo.js';
import { memorySource } from './memory-source.js';
import { Lineage } from './migrations/lineage.js';
import type { MigrationPlan } from './migrations/migration.js';
import type { Projection } from './migrations/projection.js';
import { withChanges } from './migrations/raised-commit.js';
import type { Lookup } from './migrations/stored-constraints.js';
import { Upgrade } from './migrations/upgrade.js';
import type { StoredSchema } from './migrations/versions.js';
import { type Row, recordOfRow } from './row.js';
import type { Selected, SelectRequest } from './selecting/ask.js';
import { gather } from './selecting/gather.js';
import { inquiriesOf, modelsByName } from './selecting/inquiring.js';
import { checkIntegrity } from './selecting/integrity.js';
import { type Picking, pickFrom } from './selecting/picking.js';
import { MOST_REWOUND, Rewinding } from './selecting/rewinding.js';

/** The committed instances of one model. */
interface MemoryTable {
  readonly model: ModelDescription;
  readonly rows: Map<string, Row>;
}

/** The data and history of a `memory()`, under the latest models that it was opened with. */
export class MemoryStorage extends LoggedBackRepo {
  revision = 0;
  /** The classes of the stored models. */
  models: readonly ModelClass[] = [];
  protected lastOrder = 0;
  readonly kept = this.useBranches(
    (log) => new MemoryBranches(log, (name) => this.#recordsOf(name)),
  );
  #tables = new Map<string, MemoryTable>();
  #stored: Required<StoredSchema> | undefined;
  #users = 0;
  /** Whether a partial stage has opened it, which cannot check its commits against all the rows. */
  #checksCommits = false;

  get schema(): readonly ModelDescription[] {
    return this.#stored?.schema ?? [];
  }

  async open(context: OpenContext): Promise<void> {
    const upgrade = new Upgrade(this.#stored, context);
    upgrade.check();
    if (upgrade.isNeeded) this.#migrate(upgrade, context);
    this.#users++;
    this.#checksCommits ||= context.partial === true;
  }

  override async close(): Promise<void> {
    this.#users = Math.max(0, this.#users - 1);
  }

  /** Stores the commit of a build with other models. Nothing can come between its check and its write. */
  async commitThrough(
    projection: Projection,
    request: CommitRequest,
  ): Promise<CommitResult | 'stale'> {
    refuseEarlierErasure(request);
    const base = { revision: request.parent, mark: request.parentMark };
    const newsSince = (): ReturnType<Projection['newsDown']> => {
      const news = this.log.since(base);
      return typeof news === 'object' ? projection.newsDown(news) : 'pruned';
    };
    const { head } = this.log;
    const news = isLatest(base, head) ? undefined : newsSince();
    if (news === 'pruned') return 'stale';
    const [admitted] = admit([request], { ...head, lastOrder: this.lastOrder }, news);
    if (!admitted) return 'stale';
    const find = (lookup: Lookup): InstanceRecord[] => this.#find(lookup);
    const { changes, hasSpread } = projection.changesUp(
      admitted.request.changes,
      find,
      request.time,
    );
    const raised = withChanges(admitted, changes);
    const storing = this.commit({ ...raised.request, parent: head.revision });
    const { mark } = this.log.head;
    const all = hasSpread && newsSince();
    await storing;
    if (typeof all === 'object') return { commit: raised.commit, mark, news: all };
    return outcomesOf([raised], [head.mark, mark], news)[0] as CommitResult;
  }

  async load(): Promise<StoredState> {
    const rows = new Map<string, Row[]>();
    for (const [name, table] of this.#tables) {
      const copies = Array.from(table.rows.values(), (row) => row.slice() as Row);
      rows.set(name, copies);
    }
    return { ...this.log.head, lastOrder: this.lastOrder, rows };
  }

  /** `models` are those of the build that asks, which sees the rows through `projection`. */
  select(
    { base = this.log.head, asks }: SelectRequest,
    models: ReadonlyMap<string, ModelInfo>,
    projection: Projection | undefined,
  ): Selected | 'lost' | 'pruned' {
    const work = gather(inquiriesOf(models, asks));
    const changes = this.log.changesSince(base, MOST_REWOUND);
    if (typeof changes === 'string') return changes;
    const rewinding = new Rewinding(models, projection?.changesDown(changes) ?? changes);
    const found = pickFrom(this.#source(projection), rewinding.run(work));
    if (found === 'pruned') return found;
    const rows = new Map<string, Row[]>();
    for (const [name, own] of found.rows)
      rows.set(
        name,
        own.map((row) => row.slice() as Row),
      );
    return { ...this.log.marked(base), lastOrder: this.lastOrder, rows, picked: found.picked };
  }

  async plan(context: OpenContext): Promise<MigrationPlan> {
    const upgrade = new Upgrade(this.#stored, context);
    const plan = await upgrade.plan(async () => (await this.load()).rows);
    const problems = upgrade.pending.length > 0 ? branchProblems(this.kept.all()) : [];
    return { ...plan, problems: [...plan.problems, ...problems] };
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
    if (this.#checksCommits)
      pickFrom(this.#source(undefined), checkIntegrity(modelsByName(this.models), changes));
    for (const [{ model, rows }, own] of parts) changeRows(model, rows, own);
    this.lastOrder = lastOrder;
    this.revision++;
  }

  #source(projection: Projection | undefined): (picking: Picking) => Row[] {
    const projected = new Map<string, Map<string, Row>>();
    return memorySource(({ name }) => {
      const { rows } = this.#table(name);
      if (projection && !projected.has(name)) {
        const down = projection.rowsDown(new Map([[name, [...rows.values()]]])).get(name);
        projected.set(name, new Map(down?.map((row) => [row[ID], row])));
      }
      return projected.get(name) ?? rows;
    });
  }

  #table(name: string): MemoryTable {
    const table = this.#tables.get(name);
    if (table) return table;
    throw new SchemaError(`The back repo has no model ${name}. Open it with that model first.`);
  }

  #find({ model: name, field, values }: Lookup): InstanceRecord[] {
    if (field) return this.#recordsOf(name);
    return values.flatMap((id) => this.recordOf(name, id as string) ?? []);
  }

  #recordsOf(name: string): InstanceRecord[] {
    const { model, rows } = this.#table(name);
    return Array.from(rows.values(), (row) => recordOfRow(model, row));
  }

  #migrate(upgrade: Upgrade, context: OpenContext): void {
    const { stopsEarlierBuilds } = upgrade;
    if (this.#users > 0 && stopsEarlierBuilds) throw inUse();
    if (upgrade.pending.length > 0) refuseBranches(this.kept.all());
    const { schema } = context;
    const rows = upgrade.apply(
      new Map([...this.#tables].map(([name, table]) => [name, [...table.rows.values()]])),
    );
    const commit = upgrade.commitAfter(this.revision);
    const lineage = new Lineage([this.#stored?.schema ?? [], schema], context);
    this.log.migrate(lineage, commit, upgrade.rewriteAfter(this.revision));
    this.kept.migrate(lineage);
    this.revision = commit?.revision ?? this.revision;
    for (const row of [...rows.values()].flat())
      this.lastOrder = Math.max(this.lastOrder, row[ORDER]);
    this.#tables = new Map(
      schema.map((model) => [
        model.name,
        { model, rows: new Map(rows.get(model.name)?.map((row) => [row[ID], row])) },
      ]),
    );
    const { applied = [], harmless = [], versions = [], minSchema = 1 } = this.#stored ?? {};
    this.models = context.models;
    this.#stored = {
      schema,
      applied: [...applied, ...upgrade.recorded],
      harmless: [...harmless, ...upgrade.harmless],
      versions: [...versions, schema],
      minSchema: stopsEarlierBuilds ? upgrade.version : minSchema,
    };
  }
}

/** The refusal of a migration that would stop a stage of the same process. */
export function inUse(): SchemaError {
  return new SchemaError(
    'This memory() is open in a stage with other models or migrations. Close that stage first.',
  );
}
