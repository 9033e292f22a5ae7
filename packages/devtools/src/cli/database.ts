import { existsSync } from 'node:fs';
import { type BackRepo, BackRepoError, StageError } from '@stagekit/core';
import { sqlite } from '@stagekit/sqlite-backrepo';

/** What `--db` names. */
export interface Database {
  /** How messages name it. It holds no password. */
  readonly label: string;
  /** It is known not to exist yet. */
  readonly isMissing: boolean;
  backRepo(access: 'read' | 'write'): BackRepo;
}

/** The one place where the text of `--db` becomes a back repo. */
export function databaseAt(location: string): Database {
  const scheme = /^([a-z][\w+.-]+):\/\//i.exec(location)?.[1];
  if (scheme) {
    throw new StageError('USAGE', `--db takes the path of a SQLite file, not a ${scheme}:// URL.`);
  }
  return {
    label: location,
    isMissing: !existsSync(location),
    backRepo: (access) => sqlite(location, { readonly: access === 'read' }),
  };
}

/** Refuses a database that does not exist, for commands that must not make one. */
export function requireExisting({ label, isMissing }: Database): void {
  if (!isMissing) return;
  throw new BackRepoError(
    `There is no ${label}. Name the database with --db, or make it with \`stagekit migrate\`.`,
  );
}
