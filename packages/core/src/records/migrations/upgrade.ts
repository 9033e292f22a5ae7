import { SchemaError } from '../../schema/errors.js';
import type { ModelDescription } from '../../schema/fields/description.js';
import { newId } from '../../schema/ids.js';
import { equalJson, type Json } from '../../schema/json.js';
import type { Commit, OpenContext } from '../back-repo.js';
import type { Row } from '../row.js';
import { type Difference, findDifferences } from './differences.js';
import { matchNames } from './matching.js';
import type { Migration, MigrationPlan } from './migration.js';
import { checkMigrations } from './paths.js';
import { ambiguous, forgotten, uncovered } from './problems.js';
import { runMigrations } from './running.js';
import { validatedRows } from './validating.js';
import { Workspace } from './workspace.js';

/** What a back repo remembers of the models that it was last opened with. */
export interface StoredSchema {
  readonly schema: readonly ModelDescription[];
  /** The names of the migrations that have run. */
  readonly applied: readonly string[];
}

type RowsByModel = ReadonlyMap<string, readonly Row[]>;

/** The way from what a back repo holds to today's models. It does no storing itself. */
export class Upgrade {
  /** The migrations to run. New storage has none, and records them all as applied. */
  readonly pending: readonly Migration[];
  /** The stored model that each of today's takes over, by today's name. */
  readonly sources: ReadonlyMap<string, ModelDescription>;
  /** Whether there is anything to store, if only the schema. */
  readonly isNeeded: boolean;
  readonly #stored: readonly ModelDescription[];
  readonly #applied: readonly string[];
  readonly #context: OpenContext;
  readonly #differences: readonly Difference[];

  /** `stored` is left out for storage that is new. */
  constructor(stored: StoredSchema | undefined, context: OpenContext) {
    checkMigrations(context.migrations);
    this.#stored = stored?.schema ?? [];
    this.#applied = stored?.applied ?? [];
    this.#context = context;
    this.#differences = findDifferences(this.#stored, context.schema);
    this.pending = context.migrations.filter(
      ({ name }) => stored?.applied.includes(name) === false,
    );
    this.sources = new Map(
      [...matchNames(this.#stored, context.schema)].map(([to, from]) => [to.name, from]),
    );
    this.isNeeded =
      !stored || this.isBreaking || !equalJson(outline(this.#stored), outline(context.schema));
  }

  /** Whether a stage that is still on the old models must stop. */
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
    const problems = this.#problems();
    if (problems.length === 0) return;
    throw new SchemaError(
      `The models do not match what is stored, so nothing was changed.\n- ${problems.join('\n- ')}` +
        '\nGive migrations to Stage.open(models, { backRepo, migrations: […] }).',
    );
  }

  /** Queue rows of the stored schema into valid rows of today's, leaving those given untouched. */
  apply(rows: RowsByModel): Map<string, Row[]> {
    this.check();
    const data = new Workspace(this.#stored, rows, this.#context);
    runMigrations(this.pending, data, this.#context, this.#differences);
    return validatedRows(data, this.#context, (model) => this.#affects(model));
  }

  /** A dry run. `load` is called if the data has to be tried too. */
  async plan(load: () => Promise<RowsByModel>): Promise<MigrationPlan> {
    const steps = [
      ...new Set(this.#differences.map(({ text }) => text)),
      ...this.pending.map(({ name }) => `Run migration "${name}"`),
    ];
    const problems = this.#problems();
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
    return {
      revision: revision + 1,
      id: newId(),
      time: new Date(),
      message: `Migrate: ${this.pending.map(({ name }) => name).join(', ')}`,
      author: null,
      counts: { added: 0, updated: 0, removed: 0 },
    };
  }

  #affects(model: string, ignored?: Difference['kind']): boolean {
    const counts = ({ kind, path }: Difference): boolean =>
      path[0] === model && kind !== 'model' && kind !== 'index' && kind !== ignored;
    return this.pending.length > 0 || this.#differences.some(counts);
  }

  #problems(): string[] {
    return [
      ...forgotten(this.#applied, this.#context.migrations),
      ...uncovered(this.#differences, this.pending, this.#context.schema),
      ...ambiguous(this.#differences, this.pending, this.#context.schema),
    ];
  }
}

/**
 * All of a schema that bears on storage, whatever the order of its models. A `renamedFrom` that is
 * deleted stays on record, so that a swap is not made again if it comes back.
 */
function outline(schema: readonly ModelDescription[]): Json {
  const stored = schema
    .map(({ name, fields, checked }) => ({ name, fields, checked }))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  const relevant = (key: string, value: unknown): unknown =>
    ['meta', 'default', 'renamedFrom'].includes(key) ? undefined : value;
  return JSON.parse(JSON.stringify(stored, relevant));
}
