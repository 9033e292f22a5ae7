import { existsSync } from 'node:fs';
import { BackRepoError, StageError } from '@stagekit/core';
import { type SqliteBackRepo, sqlite } from '@stagekit/sqlite-backrepo';

// A lean install may lack this package, which matters only once a URL is given.
const postgresEntry = await import('@stagekit/postgres-backrepo').catch(() => undefined);

/** What `--db` names. */
export interface Database {
  /** How messages name it. It holds no password. */
  readonly label: string;
  /** It is known not to exist yet. */
  readonly isMissing: boolean;
  backRepo(access: 'read' | 'write'): SqliteBackRepo;
}

/** The one place where the text of `--db` becomes a back repo. */
export function databaseAt(location: string): Database {
  if (/^postgres(ql)?:/i.test(location)) return postgresAt(location);
  const scheme = /^([a-z][\w+.-]+):\/\//i.exec(location)?.[1];
  if (scheme) {
    throw new StageError(
      'USAGE',
      `A database is a SQLite file or a postgres:// URL, not a ${scheme}:// URL.`,
    );
  }
  return {
    // Making a back repo refuses a driver that would crash, before an import reads with it.
    label: sqlite(location).label,
    isMissing: !existsSync(location),
    backRepo: (access) => sqlite(location, { readOnly: access === 'read' }),
  };
}

function postgresAt(url: string): Database {
  if (!postgresEntry) {
    throw new StageError('USAGE', 'Install @stagekit/postgres-backrepo to use a postgres:// URL.');
  }
  const { postgres } = postgresEntry;
  return {
    label: postgres(url).label,
    isMissing: false,
    backRepo: (access) => postgres(url, { readOnly: access === 'read' }),
  };
}

/** Refuses a database that does not exist, for commands that must not make one. */
export function requireExisting({ label, isMissing }: Database): void {
  if (!isMissing) return;
  throw new BackRepoError(
    `There is no ${label}. Name the database with --db, or make it with \`stagekit migrate\`.`,
  );
}
