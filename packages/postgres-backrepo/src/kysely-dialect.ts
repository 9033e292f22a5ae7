import { BackRepoError, StageError } from '@stagekit/core';
import {
  type CompiledQuery,
  type DatabaseConnection,
  type Dialect,
  PostgresAdapter,
  PostgresIntrospector,
  PostgresQueryCompiler,
  type QueryResult,
} from 'kysely';
import pg from 'pg';
import type { Connection, Query } from './connection.js';
import { unansweredError } from './failures.js';
import type { Settings } from './settings.js';

/** An integer comes back as a number, unless that would round it. */
const types: NonNullable<Query['types']> = {
  getTypeParser: (oid) =>
    oid === pg.types.builtins.INT8
      ? (text) => (Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text))
      : pg.types.getTypeParser(oid),
};

/** For models with `t.day`. `pg` would turn a day into a moment in the process's time zone. */
const typesWithDays: Query['types'] = {
  getTypeParser: (oid) => (oid === pg.types.builtins.DATE ? String : types.getTypeParser(oid)),
};

/** Runs every statement in a transaction, because the search path is set for no longer than that. */
class SchemaConnection implements DatabaseConnection {
  readonly #connection: Connection;
  readonly #settings: Settings;
  readonly #hasDays: boolean;
  #inTransaction = false;

  constructor(connection: Connection, settings: Settings, hasDays: boolean) {
    this.#hasDays = hasDays;
    this.#connection = connection;
    this.#settings = settings;
  }

  async executeQuery<R>(query: CompiledQuery): Promise<QueryResult<R>> {
    if (/^\s*(begin|start\s+transaction)\b/i.test(query.sql)) {
      throw new StageError('USAGE', 'Start a transaction on db with db.transaction().');
    }
    if (this.#inTransaction) return this.#execute(query);
    try {
      await this.begin('');
      const result = await this.#execute<R>(query);
      await this.end('commit');
      return result;
    } catch (error) {
      await this.end('rollback');
      throw error;
    }
  }

  async *streamQuery<R>(query: CompiledQuery): AsyncIterableIterator<QueryResult<R>> {
    yield await this.executeQuery(query);
  }

  async begin(modes: string): Promise<void> {
    const { schema, readOnly } = this.#settings;
    const first = pg.escapeLiteral(pg.escapeIdentifier(schema));
    const path = `concat_ws(',', ${first}, nullif(current_setting('search_path'), ''))`;
    const begin = `begin ${modes} ${readOnly ? 'read only' : ''}`;
    const style = this.#hasDays ? ", set_config('datestyle', 'ISO', true)" : '';
    this.#inTransaction = true;
    await this.#connection.query({
      text: `${begin}; select set_config('search_path', ${path}, true)${style}`,
    });
  }

  async end(how: 'commit' | 'rollback'): Promise<void> {
    if (!this.#inTransaction) return;
    if (how === 'rollback') await this.#connection.abandon();
    else await this.#commit();
    this.#inTransaction = false;
  }

  async release(): Promise<void> {
    await this.end('rollback');
    this.#connection.release();
  }

  async #commit(): Promise<void> {
    const { command } = await this.#connection.commit('commit').catch((error: unknown) => {
      throw this.#connection.isInDoubt ? unansweredError(this.#settings.label, error) : error;
    });
    // Once a statement has failed, PostgreSQL answers a commit with a rollback and no error.
    if (command === 'ROLLBACK') {
      throw new BackRepoError('The transaction was rolled back when a statement in it failed.');
    }
  }

  async #execute<R>({ sql, parameters }: CompiledQuery): Promise<QueryResult<R>> {
    const query = { text: sql, values: parameters, types: this.#hasDays ? typesWithDays : types };
    const { rows, command, rowCount } = await this.#connection.query(query);
    const changesRows = /^(INSERT|UPDATE|DELETE|MERGE)$/.test(command);
    return { rows, numAffectedRows: changesRows ? BigInt(rowCount ?? 0) : undefined };
  }
}

/** The Kysely dialect behind `backRepo.db`, on which names are looked for first in the schema. */
export function kyselyDialect(
  connect: () => Connection,
  settings: Settings,
  hasDays: () => boolean,
): Dialect {
  return {
    createAdapter: () => new PostgresAdapter(),
    createQueryCompiler: () => new PostgresQueryCompiler(),
    createIntrospector: (db) => new PostgresIntrospector(db),
    createDriver: () => ({
      init: async () => undefined,
      destroy: async () => undefined,
      acquireConnection: async () => new SchemaConnection(connect(), settings, hasDays()),
      releaseConnection: (connection: SchemaConnection) => connection.release(),
      beginTransaction: (connection: SchemaConnection, { isolationLevel, accessMode = '' }) =>
        connection.begin(
          `${isolationLevel ? `isolation level ${isolationLevel}` : ''} ${accessMode}`,
        ),
      commitTransaction: (connection: SchemaConnection) => connection.end('commit'),
      rollbackTransaction: (connection: SchemaConnection) => connection.end('rollback'),
    }),
  };
}
