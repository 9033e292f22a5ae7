import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { codeFile } from '@stagekit/backup';
import { type BackRepo, BackRepoError, StageError } from '@stagekit/core';
import { type SqliteBackRepo, sqlite } from '@stagekit/sqlite-backrepo';
import { argument } from './advice.js';

// A lean install may lack this package, which matters only once a URL is given.
const postgresEntry = await import('@stagekit/postgres-backrepo').catch(() => undefined);

export type Access = 'read' | 'write';

/** What `--db` names, if it is SQL. */
export interface SqlDatabase {
  readonly kind: 'sqlite' | 'postgres' | 'memory';
  /** How messages name it. It holds no password, and for a file it is the path. */
  readonly label: string;
  /** It is known not to exist yet. */
  readonly isMissing: boolean;
  backRepo(access: Access): SqliteBackRepo;
}

/** A code file, which has no history, branches or migrations. */
interface CodeDatabase extends Pick<SqlDatabase, 'label' | 'isMissing'> {
  readonly kind: 'code';
  backRepo(access: Access): BackRepo;
}

export type Database = SqlDatabase | CodeDatabase;

const SQLITE_MARK = 'SQLite format 3\0';

const sizeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

function isCodeFile(path: string): boolean {
  if (!/\.m?[jt]s$/i.test(path)) return false;
  if (sizeOf(path) === 0) return true;
  const [file, start] = [openSync(path, 'r'), Buffer.alloc(SQLITE_MARK.length)];
  try {
    readSync(file, start);
    return start.toString('latin1') !== SQLITE_MARK;
  } finally {
    closeSync(file);
  }
}

/** How the code at `path` imports the models. */
export function specifierOf(models: string, path: string): string {
  const route = relative(dirname(resolve(path)), resolve(models)).replaceAll(sep, '/');
  return (route.startsWith('../') ? route : `./${route}`).replace(/\.([cm]?)ts$/, '.$1js');
}

/** The one place where the text of `--db` becomes a back repo. */
export function databaseAt(paths: {
  readonly db: string;
  readonly models: string;
  readonly branch?: string | undefined;
}): Database {
  const { db, models, branch } = paths;
  if (branch !== undefined || db.includes('://') || !isCodeFile(db))
    return sqlDatabaseAt(db, 'branches');
  const stem = (path: string): string => resolve(path).replace(/\.m?[jt]s$/i, '');
  if (stem(db) === stem(models))
    throw new StageError('USAGE', `${db} is where the models are. Give --db another file.`);
  return {
    kind: 'code',
    label: db,
    isMissing: !existsSync(db),
    backRepo: () => codeFile(db, { models: specifierOf(models, db) }),
  };
}

/** For a command that needs what a code file lacks, such as `history`. */
export function sqlDatabaseAt(location: string, need: string): SqlDatabase {
  if (/^postgres(ql)?:/i.test(location)) return postgresAt(location);
  const scheme = /^([a-z][\w+.-]+):\/\//i.exec(location)?.[1];
  if (scheme) {
    throw new StageError(
      'USAGE',
      `A database is a SQLite file, a code file or a postgres:// URL, not a ${scheme}:// URL.`,
    );
  }
  if (isCodeFile(location)) {
    throw new StageError(
      'USAGE',
      `${location} is a code file, which has no ${need}. Use git and an editor, or put its data ` +
        `in a database with \`stagekit restore ${argument(location)}\`.`,
    );
  }
  return {
    kind: location === ':memory:' ? 'memory' : 'sqlite',
    // Making a back repo refuses a driver that would crash, before an import reads with it.
    label: sqlite(location).label,
    isMissing: !existsSync(location),
    backRepo: (access) => sqlite(location, { readOnly: access === 'read' }),
  };
}

function postgresAt(url: string): SqlDatabase {
  if (!postgresEntry) {
    throw new StageError('USAGE', 'Install @stagekit/postgres-backrepo to use a postgres:// URL.');
  }
  const { postgres } = postgresEntry;
  return {
    kind: 'postgres',
    label: postgres(url).label,
    isMissing: false,
    backRepo: (access) => postgres(url, { readOnly: access === 'read' }),
  };
}

async function kindOfContents(database: Database): Promise<'nothing' | 'other tables' | 'stage'> {
  if (database.isMissing) return 'nothing';
  if (database.kind === 'code') return 'stage';
  return (await database.backRepo('read').contents()).kind;
}

function notOurs({ kind, label }: Database, advice = ''): BackRepoError {
  const importing =
    kind === 'sqlite'
      ? `To make a stage from its data, run \`stagekit import ${argument(label)} --out <dir>\`.`
      : 'Check the URL, and its ?schema=.';
  return new BackRepoError(
    `${label} is a database that Stagekit did not make, so it was left alone. ${importing}${advice}`,
  );
}

/** The error for a database that is not there. */
export function noDatabase({ kind, label, isMissing }: Database, remedy?: string): BackRepoError {
  const maker = kind === 'code' ? '`stagekit backup`' : '`stagekit migrate`';
  return new BackRepoError(
    `There is no ${isMissing ? label : `stage in ${label}`}. ` +
      `Name the database with --db, or make it with ${remedy ?? maker}.`,
  );
}

/** Refuses whatever holds no stage, for commands that must not make one. */
export async function requireStage(database: Database): Promise<void> {
  const found = await kindOfContents(database);
  if (found === 'nothing') throw noDatabase(database);
  if (found === 'other tables') throw notOurs(database);
}

/** Whether a stage has yet to be made. Only `--create` lets it go beside other tables. */
export async function isToBeMade(
  database: Database,
  create: boolean | undefined,
): Promise<boolean> {
  const found = await kindOfContents(database);
  if (found === 'other tables' && !create)
    throw notOurs(database, " To add Stagekit's tables beside its own, give --create.");
  return found !== 'stage';
}
