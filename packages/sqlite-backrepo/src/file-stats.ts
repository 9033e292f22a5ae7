import { type BigIntStats, statSync } from 'node:fs';

/** The files of one database, as they were at one moment. Any of them may be absent. */
export interface FileStats {
  readonly main: BigIntStats | undefined;
  readonly wal: BigIntStats | undefined;
  readonly shm: BigIntStats | undefined;
}

/** The endings of the two files that SQLite keeps beside a database in WAL mode. */
export const SIDECARS = ['wal', 'shm'] as const;

/** A file that cannot be reached is as good as absent. */
export function stat(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** SQLite follows symbolic links, and so keeps the sidecars beside `realPath`. */
export function statFiles(path: string, realPath: string): FileStats {
  return {
    main: stat(path),
    wal: stat(`${realPath}-wal`),
    shm: stat(`${realPath}-shm`),
  };
}

/** Whether both are one file. The number of a file that is held open is given to no other. */
export function isSameFile(a: BigIntStats | undefined, b: BigIntStats | undefined): boolean {
  return a !== undefined && a.ino === b?.ino && a.dev === b.dev;
}

/** Whether both are one file, and nothing wrote to it in between. */
export function isUnwritten(a: BigIntStats | undefined, b: BigIntStats | undefined): boolean {
  return isSameFile(a, b) && a?.mtimeNs === b?.mtimeNs && a?.size === b?.size;
}
