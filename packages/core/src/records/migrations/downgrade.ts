import { SchemaError } from '../../schema/errors.js';
import type { ModelDescription } from '../../schema/fields/description.js';
import { equalJson } from '../../schema/json.js';
import type { Commit, OpenContext } from '../back-repo.js';
import { type Row, recordOfRow } from '../row.js';
import { findDifferences } from './differences.js';
import { ModelProjection } from './model-projection.js';
import { Projection } from './projection.js';
import { migrationCommit, type RowsByModel, Upgrade } from './upgrade.js';
import { validatedRows } from './validating.js';
import { type EarlierBuild, findEarlier, type StoredSchema } from './versions.js';
import { Workspace } from './workspace.js';

type Schema = readonly ModelDescription[];

/** The way back from what a back repo holds to the models of an earlier build. */
export class Downgrade extends Upgrade {
  readonly #stored: StoredSchema;
  readonly #context: OpenContext;
  readonly #earlier: EarlierBuild | undefined;
  readonly #mayDrop: boolean;
  #hasDropped = false;

  /** Without `drop`, it refuses to delete any value that going forward again would not give back. */
  constructor(stored: StoredSchema, context: OpenContext, options: { readonly drop: boolean }) {
    super({ schema: stored.schema, applied: [] }, { ...context, migrations: [] });
    this.#stored = stored;
    this.#context = context;
    this.#earlier = findEarlier(stored, context);
    this.#mayDrop = options.drop;
  }

  /** Running builds go on if all that they know is still stored, which they see for themselves. */
  override get stopsEarlierBuilds(): boolean {
    return false;
  }

  override get needsData(): boolean {
    return this.isNeeded;
  }

  override get undone(): readonly string[] {
    const { harmless = [] } = this.#stored;
    return this.#earlier?.unlisted.filter((name) => harmless.includes(name)) ?? [];
  }

  override apply(rows: RowsByModel): Map<string, Row[]> {
    this.check();
    const { schema } = this.#context;
    const losses = lossesOf(this.#stored.schema, schema, rows);
    this.#hasDropped = losses.length > 0;
    if (this.#hasDropped && !this.#mayDrop) {
      throw new SchemaError(
        `Going back would delete ${losses.join(', ')}, so nothing was changed. The earlier build ` +
          'runs without going back. To delete that data, ask with --drop.',
      );
    }
    const known = this.#stored.versions?.[(this.#earlier?.version ?? 0) - 1] ?? schema;
    const kept = new Projection(this.#stored.schema, known).rowsDown(rows);
    return validatedRows(new Workspace(schema, kept, this.#context), this.#context, () => true);
  }

  /** The log has patches of nested values, which do not fit once keys have been taken out. */
  override commitAfter(revision: number): Commit | undefined {
    const isReshaped = findDifferences(this.#stored.schema, this.#context.schema).some(
      ({ kind, path }) => kind === 'drop' && path.length > 2,
    );
    return this.#hasDropped || isReshaped ? migrationCommit(revision, 'Migrate back') : undefined;
  }

  protected override problems(): string[] {
    if (!this.#earlier) return ['These models are not those of an earlier build that ran here.'];
    return this.#earlier.obstacles.map(
      (step) => `${step}: this cannot be undone. Write a migration that reverses it.`,
    );
  }
}

/** The instances that `known` has no place for, and the values in which its defaults differ. */
function lossesOf(stored: Schema, known: Schema, rows: RowsByModel): string[] {
  const now = new Date();
  return stored.flatMap((model) => {
    const records = (rows.get(model.name) ?? []).map((row) => recordOfRow(model, row));
    const same = known.find(({ name }) => name === model.name);
    if (!same) return records.length > 0 ? `${records.length} of ${model.name}` : [];
    const projection = new ModelProjection(model, same, undefined);
    const again = records.map((one) =>
      projection.recordUp(projection.recordDown(one), undefined, now),
    );
    return model.fields.flatMap(({ name }) => {
      const lost = records.filter(
        (one, at) => !equalJson(one.values[name], again[at]?.values[name]),
      );
      return lost.length > 0 ? `values in ${lost.length} of ${model.name}.${name}` : [];
    });
  });
}
