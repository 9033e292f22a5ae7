import { BackRepoError } from '@stagekit/core';
import type { Connection } from './connection.js';
import { RENUMBERED_TABLES } from './reclaim.js';

// A deleted value stays in free pages, in the unused parts of others, and in the WAL. `secure_delete`
// would have to have been on for every write that ever moved it, so the file is written anew instead.

const PIN = '_stagekit_pin_';

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** Writes the database anew from its live rows, into the WAL. Every rowid stays as it is. */
export function rewrite({ database }: Connection): void {
  const names = (query: string, ...given: string[]): string[] =>
    database
      .prepare(query)
      .pluck()
      .all(...given) as string[];
  // Statistics hold samples of indexed values.
  if (names("select name from sqlite_schema where name = 'sqlite_stat4'").length > 0)
    database.exec('analyze');
  try {
    for (const table of names(RENUMBERED_TABLES)) {
      const [column = ''] = names('select name from pragma_table_info(?)', table);
      const index = quoted(PIN + table);
      database.exec(`create index ${index} on ${quoted(table)} (${quoted(column)}) where 0`);
    }
    database.exec('vacuum');
  } finally {
    for (const index of names('select name from sqlite_schema where name glob ?', `${PIN}*`))
      database.exec(`drop index ${quoted(index)}`);
  }
}

/** Moves the WAL into the file and empties it. It fails as busy while another connection needs it. */
export function emptyWal({ database }: Connection): void {
  const [{ busy }] = database.pragma('wal_checkpoint(truncate)') as [{ busy: number }];
  if (busy)
    throw Object.assign(new Error('another connection is using the WAL'), { code: 'SQLITE_BUSY' });
}

/** The error for an erasure that is committed, and whose values may still be in the files. */
export function unwipedError(path: string, cause: unknown): BackRepoError {
  const { cause: first = cause } = cause as Error;
  return new BackRepoError(
    `The erasure is committed, but its values may still be in ${path} or its WAL ` +
      `(${(first as Error).message}). End other connections' transactions, see that the disk has ` +
      'room for a copy of the file, and erase the same key again.',
    { cause },
  );
}
