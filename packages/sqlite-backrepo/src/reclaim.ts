import type { Connection } from './connection.js';

const NO_AUTO_VACUUM = 0;

/** `vacuum` keeps the rowids of a table that has a primary key or an index, and of no other. */
export const RENUMBERED_TABLES = `
  select name from pragma_table_list as t
  where schema = 'main' and type in ('table', 'shadow')
    and name not glob 'sqlite_*' and name not glob '_stagekit*'
    and not exists (select 1 from pragma_index_list(t.name))
    and not exists (select 1 from pragma_table_info(t.name) where pk)`;

/**
 * Gives free pages back to the disk. A file without auto-vacuum has to be written anew for that,
 * which is done once, when most of it is free, and turns auto-vacuum on.
 */
export function reclaim(connection: Connection): void {
  const { database } = connection;
  const pragma = (name: string): number => connection.value(`pragma ${name}`) as number;
  const isMostlyFree = pragma('freelist_count') * 2 > pragma('page_count');
  if (pragma('auto_vacuum') !== NO_AUTO_VACUUM) database.exec('pragma incremental_vacuum');
  else if (isMostlyFree && connection.value(RENUMBERED_TABLES) === undefined) {
    database.exec('pragma auto_vacuum = incremental; vacuum');
  }
  database.pragma('wal_checkpoint(truncate)');
}
