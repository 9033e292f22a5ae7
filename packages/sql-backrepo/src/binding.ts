import {
  backRepoKit as kit,
  type ModelDescription,
  type OpenContext,
  SchemaError,
} from '@stagekit/core';
import type { Kysely } from 'kysely';
import type { SchemaHistory } from './catalog.js';
import type { SqlDialect } from './dialect.js';
import { type Fragment, Statements } from './statements.js';

type Versions = readonly (readonly ModelDescription[])[];

/** Where a stage's models stood among the stored ones when it opened the database. */
export interface Build {
  readonly context: OpenContext;
  /** The stored versions up to its own. */
  readonly versions: Versions;
  /** The latest version that stopped earlier builds, of those that it is known to have got past. */
  readonly minSchema: number;
}

/** How a build works on the models that are stored under one schema mark. */
export interface Binding {
  readonly context: OpenContext;
  readonly versions: Versions;
  /** The last of those, or the build's own description of the same. */
  readonly schema: readonly ModelDescription[];
  readonly schemaMark: string | undefined;
  readonly hasBranches: boolean;
  /** There is none while the stored models are the build's. */
  readonly projection: kit.Projection | undefined;
}

/** Ends a transaction that has met another schema mark. It is run again under a new binding. */
export class ModelsMoved extends SchemaError {
  constructor() {
    super('The stored models have changed.');
  }
}

/** Binds a build to what is stored now, or says why it has to stop. */
export function bind(build: Build, stored: SchemaHistory, schemaMark: string | undefined): Binding {
  const { versions, schema, hasBranches } = stored;
  const { length } = build.versions;
  const isContinued = JSON.stringify(versions.slice(0, length)) === JSON.stringify(build.versions);
  if (
    stored.minSchema > Math.max(length, build.minSchema) ||
    (isContinued && kit.obstaclesSince(versions, length).length > 0)
  ) {
    throw new SchemaError(
      'The database has been migrated since this stage opened it, so nothing was read or written. ' +
        'Restart with the models that it has now.',
    );
  }
  if (!isContinued) {
    throw new SchemaError(
      'The database has been replaced by one with other models since this stage opened it, so ' +
        'nothing was read or written. Open the stage again, which migrates it.',
    );
  }
  const known = build.versions.at(-1) ?? [];
  const { context } = build;
  const found = { context, versions, schemaMark, hasBranches };
  return kit.isSameSchema(schema, known)
    ? { ...found, schema: context.schema, projection: undefined }
    : { ...found, schema, projection: new kit.Projection(schema, known) };
}

/**
 * Statements for tables that may have been made again under open connections. A statement that a
 * connection has prepared goes on expecting the old column types, so these never have the same text.
 */
export class RemadeStatements extends Statements {
  readonly #note: string;

  constructor(db: Kysely<unknown>, dialect: SqlDialect, version: number) {
    super(db, dialect);
    this.#note = ` /* schema ${version} */`;
  }

  override compile(statement: Fragment): string {
    return super.compile(statement) + this.#note;
  }
}
