import { FormatError, type backRepoKit as kit, type ModelDescription } from '@stagekit/core';
import { sql } from 'kysely';
import { createTable } from './definitions.js';
import type { SqlDialect } from './dialect.js';
import type { SqlSession } from './driver.js';
import { type Column, plainColumn, type Table } from './layout.js';
import { PARAMETER, type Statements } from './statements.js';

/** The version of the table layout and the log. */
const FORMAT = 1;

/** Where a database stands. */
export interface Head extends kit.HistoryBounds {
  /** The oldest schema version that a stage may still be using. */
  readonly minSchema: number;
}

/** Every schema that a database has had. A schema's version is its place here, from 1. */
export interface SchemaHistory extends kit.StoredSchema {
  readonly versions: readonly (readonly ModelDescription[])[];
}

type OwnTables = Record<'meta' | 'schemas' | 'migrations' | 'commits' | 'removals', Table>;

function ownTables(dialect: SqlDialect): OwnTables {
  const int = (name: string): Column => plainColumn(dialect, name, 'int');
  const text = (name: string): Column => plainColumn(dialect, name, 'string');
  const note = (name: string): Column => ({ ...text(name), nullable: true });
  const table = (name: string, columns: Column[], keyLength = 1): Table => ({
    name: `_stagekit_${name}`,
    columns,
    keyLength,
  });
  return {
    meta: table('meta', ['format', 'min_schema', 'horizon', 'barrier'].map(int)),
    schemas: table('schemas', [int('version'), text('models')]),
    migrations: table('migrations', [text('name'), text('time')]),
    // The deltas come last, so that listing commits does not have to read past them.
    commits: table('commits', [
      int('revision'),
      ...['id', 'time'].map(text),
      ...['message', 'author'].map(note),
      ...['added', 'updated', 'removed', 'schema_version'].map(int),
      text('deltas'),
    ]),
    removals: table('removals', [text('model'), text('id'), int('revision')], 3),
  };
}

/** Stagekit's own tables, and what they say about the database as a whole. */
export class Catalog {
  readonly tables: OwnTables;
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
    await this.insert(session, 'meta', [[FORMAT, 1, 0, 0]]);
  }

  insert(session: SqlSession, table: keyof OwnTables, rows: readonly unknown[][]): Promise<void> {
    return this.#statements.insert(session, this.tables[table], rows, (row, parameters) => {
      for (const value of row) parameters.push(value);
    });
  }

  /** The revision is not kept in `_stagekit_meta`, which saves each commit a page. */
  async head(session: SqlSession): Promise<Head> {
    const text = this.#statements.cached(
      'head',
      () => sql`select format, min_schema, horizon, barrier,
        coalesce((select max(revision) from _stagekit_commits), horizon) from _stagekit_meta`,
    );
    const [row = []] = await session.rows(text);
    this.#checkFormat(row[0]);
    const [, minSchema, horizon, barrier, revision] = row as number[];
    return { minSchema, horizon, barrier, revision } as Head;
  }

  /** The id of a revision's commit, if the log has it. */
  async commitId(session: SqlSession, revision: number): Promise<string | undefined> {
    const query = sql`select id from _stagekit_commits where revision = ${PARAMETER}`;
    const [row] = await session.rows(this.#statements.compile(query), [revision]);
    return row?.[0] as string | undefined;
  }

  async set(
    session: SqlSession,
    key: 'min_schema' | 'horizon' | 'barrier',
    to: number,
  ): Promise<void> {
    const statement = sql`update _stagekit_meta set ${sql.id(key)} = ${PARAMETER}`;
    await session.run(this.#statements.compile(statement), [to]);
  }

  async schemas(session: SqlSession): Promise<SchemaHistory> {
    this.#checkFormat((await session.rows('select format from _stagekit_meta'))[0]?.[0]);
    const stored = await session.rows('select models from _stagekit_schemas order by version');
    const versions = stored.map(([models]) => JSON.parse(models as string) as ModelDescription[]);
    const applied = (await session.rows('select name from _stagekit_migrations')).flat();
    return { versions, schema: versions.at(-1) ?? [], applied: applied as string[] };
  }

  #checkFormat(format: unknown): void {
    if (format === FORMAT) return;
    throw new FormatError(
      typeof format === 'number' && format > FORMAT
        ? `${this.#label} has storage format ${format}, and this version of Stagekit reads up to ` +
            `${FORMAT}. Upgrade Stagekit to use it.`
        : `${this.#label} has no valid format in _stagekit_meta. Restore it from a backup.`,
    );
  }
}
