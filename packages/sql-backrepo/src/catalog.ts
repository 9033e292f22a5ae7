import { FormatError, backRepoKit as kit, type ModelDescription } from '@stagekit/core';
import { sql } from 'kysely';
import { createTable } from './definitions.js';
import type { SqlDialect } from './dialect.js';
import type { SqlSession } from './driver.js';
import { BRANCHES, featuresOf, unknownFeatures } from './features.js';
import { type Column, plainColumn, type Table } from './layout.js';
import { type Fragment, PARAMETER, type Statements } from './statements.js';

/** The version of the table layout and the log. */
export const FORMAT = 2;

/** Where a database stands. */
export interface Head extends kit.HistoryBounds, kit.Base {
  /** The highest order that any instance has had. */
  readonly lastOrder: number;
  /** Changes whenever the stored models or features do. */
  readonly schemaMark: string | undefined;
  /** The schema version of the last migration that stopped earlier builds. */
  readonly minSchema: number;
}

/** Every schema that a database has had. A schema's version is its place here, from 1. */
export type SchemaHistory = Required<kit.StoredSchema> & {
  readonly hasBranches: boolean;
  readonly rewrites: readonly kit.Rewrite[];
};

/** What the migrations that came with a version did. */
interface Migrated {
  readonly harmless: readonly string[];
  readonly rewrite?: kit.Rewrite | undefined;
}

type StoredVersion = ModelDescription[] | (Migrated & { models: ModelDescription[] });

/** The columns that format 2 added, by table. */
export const ADDED_COLUMNS = {
  meta: ['schema_mark', 'features', 'erased_at', 'wiped_at'],
  commits: ['mark', 'last_order'],
  removals: ['erased'],
};

type OwnTables = Record<'meta' | 'schemas' | 'migrations' | 'commits' | 'removals', Table>;

function ownTables(dialect: SqlDialect): OwnTables {
  const int = (name: string): Column => plainColumn(dialect, name, 'int');
  const text = (name: string): Column => plainColumn(dialect, name, 'string');
  const note = (name: string): Column => ({ ...text(name), nullable: true });
  const count = (name: string): Column => ({ ...int(name), nullable: true });
  const table = (name: string, columns: Column[], keyLength = 1): Table => ({
    name: `_stagekit_${name}`,
    columns,
    keyLength,
  });
  return {
    meta: table('meta', [
      ...['format', 'min_schema', 'horizon', 'barrier'].map(int),
      ...['schema_mark', 'features'].map(note),
      ...['erased_at', 'wiped_at'].map(count),
    ]),
    schemas: table('schemas', [int('version'), text('models')]),
    migrations: table('migrations', [text('name'), text('time')]),
    // The deltas come last, so that listing commits does not have to read past them.
    commits: table('commits', [
      int('revision'),
      ...['id', 'time'].map(text),
      ...['message', 'author'].map(note),
      ...['added', 'updated', 'removed', 'schema_version'].map(int),
      note('mark'),
      { ...plainColumn(dialect, 'last_order', 'number'), nullable: true },
      text('deltas'),
    ]),
    removals: table('removals', [text('model'), text('id'), int('revision'), count('erased')], 3),
  };
}

/** Stagekit's own tables, and what they say about the database as a whole. */
export class Catalog {
  readonly tables: OwnTables;
  /** The format that the database was last seen in. Reading finds out when it is a later one. */
  format = 1;
  readonly #statements: Statements;
  readonly #label: string;

  constructor(statements: Statements, label: string) {
    this.tables = ownTables(statements.dialect);
    this.#statements = statements;
    this.#label = label;
  }

  async create(session: SqlSession): Promise<void> {
    for (const table of Object.values(this.tables)) {
      await session.run(this.#statements.compile(createTable(table, this.#statements.dialect)));
    }
    await this.insert(session, 'meta', [[FORMAT, 1, 0, 0, kit.newMark(), null, null, null]]);
    this.format = FORMAT;
  }

  insert(session: SqlSession, table: keyof OwnTables, rows: readonly unknown[][]): Promise<void> {
    return this.#statements.insert(session, this.tables[table], rows, (row, parameters) => {
      for (const value of row) parameters.push(value);
    });
  }

  /** A column of Stagekit's own tables, which reads as null where the format lacks it. */
  column(name: string): Fragment {
    const isMissing = this.format < FORMAT && Object.values(ADDED_COLUMNS).flat().includes(name);
    return isMissing ? sql`null` : sql.id(name);
  }

  /**
   * It is one statement. The revision is not kept in `_stagekit_meta`, which saves each commit a
   * page. It has no marks if the database has just been found to be in a later format.
   */
  async headInKnownFormat(session: SqlSession): Promise<Head> {
    const text = this.#statements.cached(
      `head ${this.format}`,
      () => sql`select format, min_schema, horizon, barrier, coalesce(revision, horizon),
        ${this.mark}, ${this.column('last_order')}, ${this.column('schema_mark')}
        from _stagekit_meta left join _stagekit_commits
        on revision = (select max(revision) from _stagekit_commits)`,
    );
    const [row = []] = await session.rows(text);
    this.#checkFormat(row[0]);
    return {
      minSchema: row[1],
      horizon: row[2],
      barrier: row[3],
      revision: row[4],
      mark: row[5] ?? undefined,
      lastOrder: row[6] ?? 0,
      schemaMark: row[7] ?? undefined,
    } as Head;
  }

  async head(session: SqlSession): Promise<Head> {
    const { format } = this;
    const head = await this.headInKnownFormat(session);
    return format === this.format ? head : this.headInKnownFormat(session);
  }

  /** The mark of a revision's commit, if the log has it. Call `head` first. */
  async markAt(session: SqlSession, revision: number): Promise<string | undefined> {
    const text = this.#statements.cached(
      `mark ${this.format}`,
      () => sql`select ${this.mark} from _stagekit_commits where revision = ${PARAMETER}`,
    );
    return (await session.rows(text, [revision]))[0]?.[0] as string | undefined;
  }

  /** Selects a commit's mark. One from format 1 is marked by its id. */
  get mark(): Fragment {
    return sql`coalesce(${this.column('mark')}, id)`;
  }

  async set(
    session: SqlSession,
    key:
      | 'format'
      | 'min_schema'
      | 'horizon'
      | 'barrier'
      | 'schema_mark'
      | 'features'
      | 'erased_at'
      | 'wiped_at',
    to: number | string | null,
  ): Promise<void> {
    const statement = sql`update _stagekit_meta set ${sql.id(key)} = ${PARAMETER}`;
    await session.run(this.#statements.compile(statement), [to]);
  }

  async schemas(session: SqlSession): Promise<SchemaHistory> {
    const [[format, minSchema] = []] = await session.rows(
      'select format, min_schema from _stagekit_meta',
    );
    this.#checkFormat(format);
    const hasBranches = (await this.#features(session)).includes(BRANCHES);
    const stored = await session.rows('select models from _stagekit_schemas order by version');
    const parsed = stored.map(([text]) => JSON.parse(text as string) as StoredVersion);
    const versions = parsed.map((one) => (Array.isArray(one) ? one : one.models));
    const harmless = parsed.flatMap((one) => (Array.isArray(one) ? [] : one.harmless));
    const rewrites = parsed.flatMap((one) => (Array.isArray(one) ? [] : (one.rewrite ?? [])));
    const applied = (
      await session.rows('select name from _stagekit_migrations')
    ).flat() as string[];
    const schema = versions.at(-1) ?? [];
    return {
      versions,
      schema,
      applied,
      harmless,
      rewrites,
      minSchema: minSchema as number,
      hasBranches,
    };
  }

  /** Stores the next version of the models, under a new schema mark. */
  async addVersion(
    session: SqlSession,
    version: number,
    models: readonly ModelDescription[],
    { harmless, rewrite }: Migrated,
  ): Promise<void> {
    const text = JSON.stringify(
      harmless.length > 0 || rewrite ? { models, harmless, rewrite } : models,
    );
    await this.insert(session, 'schemas', [[version, text]]);
    const hasBranches = (await this.#features(session)).includes(BRANCHES);
    await this.set(session, 'features', featuresOf(models, hasBranches));
    await this.set(session, 'schema_mark', kit.newMark());
  }

  /**
   * A later version may add tables that every writer has to keep up. It names them as a feature
   * when they are first used, so databases without them stay open to this one.
   */
  async #features(session: SqlSession): Promise<string[]> {
    const text = this.#statements.compile(
      sql`select ${this.column('features')} from _stagekit_meta`,
    );
    const stored = ((await session.rows(text))[0]?.[0] as string | null)?.split(', ') ?? [];
    const features = unknownFeatures(stored).join(', ');
    if (!features) return stored;
    throw new FormatError(
      `${this.#label} uses ${features}, which this version of Stagekit lacks. Upgrade Stagekit to use it.`,
    );
  }

  #checkFormat(format: unknown): void {
    if (format === 1 || format === FORMAT) {
      this.format = format;
      return;
    }
    throw new FormatError(
      typeof format === 'number' && format > FORMAT
        ? `${this.#label} has storage format ${format}, and this version of Stagekit reads up to ` +
            `${FORMAT}. Upgrade Stagekit to use it.`
        : `${this.#label} has no valid format in _stagekit_meta. Restore it from a backup.`,
    );
  }
}
