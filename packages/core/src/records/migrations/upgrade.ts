import { SchemaError } from '../../schema/errors.js';
import type { ModelDescription } from '../../schema/fields/description.js';
import { newId } from '../../schema/ids.js';
import type { Commit, OpenContext, Rewrite } from '../back-repo.js';
import type { Row } from '../row.js';
import { dayIfMidnight } from './days.js';
import { type Difference, findDifferences } from './differences.js';
import { matchNames } from './matching.js';
import type { Migration, MigrationPlan } from './migration.js';
import { checkMigrations, resolvePath } from './paths.js';
import { ambiguous, forgotten, overtaken, uncovered } from './problems.js';
import { Projection } from './projection.js';
import { rewrittenPaths } from './rewrites.js';
import { runMigrations } from './running.js';
import { withStandIns } from './stand-ins.js';
import { validatedRows } from './validating.js';
import {
  type EarlierBuild,
  findEarlier,
  isHarmless,
  isSameSchema,
  type StoredSchema,
} from './versions.js';
import { Workspace } from './workspace.js';

/** The rows of each model, by its name. */
export type RowsByModel = ReadonlyMap<string, readonly Row[]>;

/** The way from what a back repo holds to today's models. It does no storing itself. */
export class Upgrade {
  /** The migrations to run. New storage has none, and records them all as applied. */
  readonly pending: readonly Migration[];
  /** The names of the migrations that count as run from now on. */
  readonly recorded: readonly string[];
  /** The stored model that each of today's takes over, by today's name. */
  readonly sources: ReadonlyMap<string, ModelDescription>;
  /** Whether there is anything to store, if only the schema. */
  readonly isNeeded: boolean;
  readonly #earlier: EarlierBuild | undefined;
  readonly #versions: readonly (readonly ModelDescription[])[];
  readonly #stored: readonly ModelDescription[];
  readonly #applied: readonly string[];
  readonly #context: OpenContext;
  readonly #differences: readonly Difference[];
  #rewritten: readonly string[] = [];

  /** `stored` is left out for storage that is new. */
  constructor(stored: StoredSchema | undefined, context: OpenContext) {
    checkMigrations(context.migrations);
    this.#stored = stored?.schema ?? [];
    this.#applied = stored?.applied ?? [];
    this.#context = context;
    this.#versions = stored?.versions ?? [];
    this.#earlier = stored && findEarlier(stored, context);
    this.#differences = this.#earlier ? [] : findDifferences(this.#stored, context.schema);
    this.pending = context.migrations.filter(
      ({ name }) => stored?.applied.includes(name) === false,
    );
    this.recorded = (stored ? this.pending : included(context)).map(({ name }) => name);
    this.sources = new Map(
      [...matchNames(this.#stored, context.schema)].map(([to, from]) => [to.name, from]),
    );
    this.isNeeded =
      !this.#earlier && (!stored || this.isBreaking || !isSameSchema(this.#stored, context.schema));
  }

  /** The stored version, from 1, that has the build's models once anything needed has been stored. */
  get version(): number {
    return this.#earlier?.version ?? this.#versions.length + Number(this.isNeeded);
  }

  /** Whether a stage that is still on the old models must stop, even with a `Projection`. */
  get stopsEarlierBuilds(): boolean {
    const obstacles = Projection.obstacles(this.#context.schema, this.#stored);
    return obstacles.length > 0 || !this.pending.every(isHarmless);
  }

  /** The names of the pending migrations that an earlier build need not know of. */
  get harmless(): readonly string[] {
    return this.pending.filter(isHarmless).map(({ name }) => name);
  }

  /** The names of the migrations that no longer count as having run. */
  get undone(): readonly string[] {
    return [];
  }

  /**
   * Today's models as they are to be stored, with what earlier builds need to give the fields that
   * they lack a value. That calls the functions of those fields' defaults, so it comes after `apply`.
   */
  schemaToStore(): readonly ModelDescription[] {
    const versions = this.stopsEarlierBuilds ? [] : this.#versions;
    const isLacked = (path: readonly string[]): boolean =>
      versions.some(
        (one) =>
          resolvePath(one, path.slice(0, -1).join('.')).known &&
          !resolvePath(one, path.join('.')).known,
      );
    const { schema, models } = this.#context;
    return versions.length > 0 ? withStandIns(schema, models, isLacked) : schema;
  }

  /** Whether a stage that is still on the old models must stop, if it has no `Projection`. */
  get isBreaking(): boolean {
    return this.pending.length > 0 || this.#differences.some(({ kind }) => kind !== 'index');
  }

  /** Whether the data has to go through `apply`. */
  get needsData(): boolean {
    return this.pending.length > 0 || this.#context.schema.some(({ name }) => this.#affects(name));
  }

  /** Whether `apply` may give this model other names or values than it had. */
  rewrites(model: string): boolean {
    return this.#affects(model, 'rules');
  }

  /** Throws a `SchemaError` that says what to write, unless every change is safe or covered. */
  check(): void {
    const problems = this.problems();
    if (problems.length === 0) return;
    throw new SchemaError(
      `The models do not match what is stored, so nothing was changed.\n- ${problems.join('\n- ')}` +
        '\nGive migrations to Stage.open(models, { backRepo, migrations: […] }).',
    );
  }

  /** Turns rows of the stored schema into valid rows of today's, leaving those given untouched. */
  apply(rows: RowsByModel): Map<string, Row[]> {
    this.check();
    const data = new Workspace(this.#stored, rows, this.#context);
    runMigrations(this.pending, data, this.#context, this.#differences);
    for (const { path, isToDay } of this.#differences) {
      const [model = '', field = ''] = path;
      if (isToDay) for (const one of data.all(model)) one[field] = dayIfMidnight(one[field]);
    }
    const result = validatedRows(data, this.#context, (model) => this.#affects(model));
    const after = { schema: this.#context.schema, rows: result };
    this.#rewritten = rewrittenPaths(this.pending, { schema: this.#stored, rows }, after);
    return result;
  }

  /** A dry run. `load` is called if the data has to be tried too. */
  async plan(load: () => Promise<RowsByModel>): Promise<MigrationPlan> {
    const steps = [
      ...new Set(this.#differences.map(({ text }) => text)),
      ...this.pending.map(({ name }) => `Run migration "${name}"`),
    ];
    const problems = this.problems();
    if (this.version < this.#versions.length && problems.length === 0)
      return { steps, problems, isEarlier: true };
    if (problems.length > 0 || !this.needsData) return { steps, problems };
    const rows = await load();
    try {
      this.apply(rows);
    } catch (error) {
      if (!(error instanceof SchemaError)) throw error;
      problems.push(error.message);
    }
    return { steps, problems };
  }

  /** The commit that marks where migrations rewrote the data, if there are any to run. */
  commitAfter(revision: number): Commit | undefined {
    if (this.pending.length === 0) return undefined;
    return migrationCommit(revision, `Migrate: ${this.pending.map(({ name }) => name).join(', ')}`);
  }

  /** What that commit has rewritten, if anything. It comes after `apply`. */
  rewriteAfter(revision: number): Rewrite | undefined {
    const paths = this.#rewritten;
    return paths.length > 0 ? { revision: revision + 1, paths } : undefined;
  }

  #affects(model: string, ignored?: Difference['kind']): boolean {
    const counts = ({ kind, path }: Difference): boolean =>
      path[0] === model && kind !== 'model' && kind !== 'index' && kind !== ignored;
    return this.pending.length > 0 || this.#differences.some(counts);
  }

  protected problems(): string[] {
    if (this.#earlier) return overtaken(this.#earlier, this.#context.migrations);
    return [
      ...forgotten(this.#applied, this.#context.migrations),
      ...uncovered(this.#differences, this.pending, this.#context.schema),
      ...ambiguous(this.#differences, this.pending, this.#context.schema),
    ];
  }
}

/** The migrations that data under these models has no need of. A program that seeds may not pass them. */
function included({ migrations, source }: OpenContext): readonly Migration[] {
  if (migrations.length > 0) return migrations;
  const exported = Object(source).migrations;
  try {
    checkMigrations(exported);
    return exported;
  } catch {
    return [];
  }
}

/** The commit after `revision` that marks a migration. */
export function migrationCommit(revision: number, message: string): Commit {
  const counts = { added: 0, updated: 0, removed: 0 };
  return { revision: revision + 1, id: newId(), time: new Date(), message, author: null, counts };
}
