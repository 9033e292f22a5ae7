import type { Commit, OpenContext, Row } from '../back-repo/back-repo.js';
import { SchemaError } from '../errors.js';
import type { ModelDescription } from '../fields/description.js';
import { equalJson, type Json } from '../json.js';
import { newId } from '../model/ids.js';
import { type Difference, findDifferences } from './differences.js';
import { matchNames } from './matching.js';
import type { Migration, MigrationPlan } from './migration.js';
import { checkMigrations, isWithin, resolvePath } from './paths.js';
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
  readonly #context: OpenContext;
  readonly #differences: readonly Difference[];

  /** `stored` is left out for storage that is new. */
  constructor(stored: StoredSchema | undefined, context: OpenContext) {
    checkMigrations(context.migrations);
    this.#stored = stored?.schema ?? [];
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

  /** Turns rows of the stored schema into valid rows of today's, leaving those given untouched. */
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
    const { schema } = this.#context;
    const pathsOf = (list: (migration: Migration) => readonly string[]): (readonly string[])[] =>
      this.pending.flatMap(list).map((text) => resolvePath(schema, text).path);
    const drops = pathsOf(({ drop = [] }) => drop);
    const converts = pathsOf(({ convert = {} }) => Object.keys(convert));
    const fills = pathsOf(({ fill = {} }) => Object.keys(fill));

    const isCovered = ({ kind, path }: Difference): boolean => {
      const under = (outer: readonly string[]): boolean => isWithin(path, outer);
      if (converts.some((outer) => outer.length < path.length && under(outer))) return true;
      if (kind === 'drop') return drops.some(under);
      if (kind === 'convert') return converts.some(under) || drops.some(under);
      return kind !== 'fill' || fills.some(under) || this.pending.some(({ run }) => run);
    };
    const mistyped = [...converts, ...fills].filter(
      (path) =>
        !resolvePath(schema, path.join('.')).known &&
        ![...drops, ...converts].some((outer) => outer !== path && isWithin(path, outer)),
    );
    return [
      ...new Set(this.#differences.filter((found) => !isCovered(found)).map(advice)),
      ...mistyped.map((path) => `A migration names ${path.join('.')}, which is not in the models.`),
    ];
  }
}

function advice({ kind, path, text, likelyRename }: Difference): string {
  const at = path.join('.');
  const write = (part: string): string => `{ name: '${kind}-${path.join('-')}', ${part} }`;
  if (kind === 'convert') return `${text} with ${write(`convert: { '${at}': (value) => … }`)}.`;
  if (kind === 'fill') {
    const fill = write(`fill: { '${at}': (instance) => … }`);
    return `${at} is new and required. Add .optional() or .default(…), or write ${fill}.`;
  }
  const old = path.at(-1);
  const modifier = path.length > 1 ? `.renamedFrom('${old}')` : `{ renamedFrom: '${old}' }`;
  const rename = likelyRename ? ` If it is now ${likelyRename}, give that ${modifier}.` : '';
  const drop = write(`drop: ['${at}']`);
  return `${at} is stored but not in the models.${rename} To delete its data, write ${drop}.`;
}

/** All of a schema that bears on storage or on later upgrades, whatever its order. */
function outline(schema: readonly ModelDescription[]): Json {
  const stored = schema.map(({ name, fields, checked, renamedFrom }) => [
    name,
    { fields, checked, renamedFrom },
  ]);
  const relevant = (key: string, value: unknown): unknown =>
    key === 'meta' || key === 'default' ? undefined : value;
  return JSON.parse(JSON.stringify(Object.fromEntries(stored), relevant));
}
