import { statSync } from 'node:fs';
import { StageError } from '@stagekit/core';
import type { Database } from 'better-sqlite3';
import { isSqliteInUse } from '../../files/is-sqlite.js';
import { checkSize, readBytes } from '../../files/read-file.js';

/** The bytes of the file's header that are 2 in WAL mode, and otherwise 1. */
const JOURNAL_MODE = [18, 20] as const;

/**
 * The back repo knows which versions of better-sqlite3 crash this Node, and refuses to be made with
 * one. Making it opens nothing. A lean install may lack that package, and then goes unchecked.
 */
async function checkDriver(path: string): Promise<void> {
  const backRepo = await import('@stagekit/sqlite-backrepo').catch(() => undefined);
  backRepo?.sqlite(path, { readOnly: true });
}

/** Opening a file in WAL mode makes two more beside it, even to read, so a copy in memory is used. */
export async function openUntouched(path: string): Promise<Database> {
  await checkDriver(path);
  const { default: Sqlite } = await import('better-sqlite3').catch((cause: unknown) => {
    throw new StageError('USAGE', `To read ${path}, install better-sqlite3.`, { cause });
  });
  checkSize(path, statSync(path).size);
  const bytes = isSqliteInUse(path) ? undefined : await readBytes(path);
  const isAtRest = bytes?.[JOURNAL_MODE[0]] === 2 && !isSqliteInUse(path);
  return new Sqlite(isAtRest ? bytes.fill(1, ...JOURNAL_MODE) : path, { readonly: true });
}
