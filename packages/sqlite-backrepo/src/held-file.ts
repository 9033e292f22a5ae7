import { realpathSync, rmSync } from 'node:fs';
import Database from 'better-sqlite3';
import type { Connection } from './connection.js';
import { missingError, overwrittenError, staleLogError, unusableError } from './file-errors.js';
import { closeWithoutCheckpoint, whileUnopened } from './file-locks.js';
import {
  type FileStats,
  isSameFile,
  isUnwritten,
  SIDECARS,
  stat,
  statFiles,
} from './file-stats.js';

/** SQLite checkpoints a log of this many pages by itself. */
const AUTO_CHECKPOINT = 1000;
/** How long something amiss counts as a busy database, before it is refused. */
const GRACE_MS = 500;
/**
 * For this long after a look at all three files, a transaction looks only at the database before it
 * starts, and at that and the log after it has written. Those two show where its commit is.
 */
const RECENT_MS = 2;

/** All that this process holds. Its connections to one file share one mapping of the -shm file. */
const held = new Set<WeakRef<HeldFile>>();

/** Has the driver wait and look again. */
function busy(): Error {
  return new Database.SqliteError('the files are in use', 'SQLITE_BUSY');
}

function* allHeld(): Generator<HeldFile> {
  for (const reference of held) {
    const file = reference.deref();
    if (file?.connection.database.open) yield file;
    else held.delete(reference);
  }
}

/**
 * Ties a connection to the files that it opened. SQLite works on through its descriptors whatever
 * becomes of their names, and applies a -wal file to whichever database it finds beside it. So a
 * connection is used only while all three files are in place, and once they are not, its log is
 * written to no file but the one that it came from.
 *
 * | At the path              | What happens                                                |
 * | ------------------------ | ----------------------------------------------------------- |
 * | nothing                  | refused, and kept open in case the file comes back          |
 * | another file             | closed, once the old sidecars are out of the way            |
 * | the file, not a sidecar  | closed, after saving the log if the file is as it was left  |
 * | the file, written over   | refused while the log has pages that would be laid over it  |
 */
export class HeldFile {
  readonly connection: Connection;
  readonly #path: string;
  readonly #realPath: string;
  readonly #label: string;
  #seen: FileStats;
  /** The file as this connection opened it or last wrote to it, which its log is known to fit. */
  #own: FileStats['main'];
  #version: unknown;
  #suspectedAt: number | undefined;
  #checkedAt = -Infinity;

  /** Has others in this process clear away sidecars that a new connection would take for its own. */
  static makeWay(path: string): void {
    for (const file of allHeld()) {
      const isIdle = !file.connection.database.inTransaction;
      if (isIdle && file.#path === path && !file.#isAt(file.#look())) file.#tidy();
    }
  }

  constructor(connection: Connection, path: string, label: string) {
    this.connection = connection;
    this.#path = path;
    this.#realPath = realpathSync(path);
    this.#label = label;
    // Reading opens the sidecars, which SQLite then deletes for nobody else.
    this.#version = connection.dataVersion();
    this.#seen = this.#look();
    this.#own = this.#seen.main;
    held.add(new WeakRef(this));
  }

  /** Whether the connection may be used. If not, it has been closed. It throws to refuse. */
  check(): boolean {
    const { database } = this.connection;
    if (!database.open) return false;
    if (this.#isRecent && isUnwritten(stat(this.#path), this.#seen.main)) return true;
    // Before the files, so that a checkpoint in between is never taken for something else.
    const version = database.inTransaction ? undefined : this.#readVersion();
    const now = this.#look();
    if (!now.main) throw missingError(this.#label);
    if (!isSameFile(now.main, this.#seen.main)) return this.#leaveReplaced();
    if (!this.#isAt(now)) return this.#leaveDetached(now);
    if (database.inTransaction) return true;
    if (!isUnwritten(now.main, this.#seen.main) && version === this.#version) {
      const pages = this.#pagesWithoutCheckpoint();
      if (pages === 0) return this.#closeAll();
      if (pages !== undefined) this.#refuseOverwritten();
    }
    this.#suspectedAt = undefined;
    this.#version = version;
    this.#seen = now;
    this.#checkedAt = performance.now();
    return true;
  }

  /** Called after writing. It says whether what was written is in the files at the path. */
  confirm(): boolean {
    const now = this.#isRecent
      ? { main: stat(this.#path), wal: stat(`${this.#realPath}-wal`), shm: this.#seen.shm }
      : this.#look();
    if (!this.connection.database.open || !this.#isAt(now)) {
      this.#checkedAt = -Infinity;
      return false;
    }
    if (!isUnwritten(now.main, this.#seen.main)) this.#own = now.main;
    this.#seen = now;
    return true;
  }

  close(): void {
    const { database } = this.connection;
    const isSound = this.#tidy();
    if (!database.open) return;
    if (!isSound && isSameFile(this.#look().main, this.#seen.main)) {
      closeWithoutCheckpoint(database, this.#path);
    } else database.close();
  }

  get #isRecent(): boolean {
    return performance.now() - this.#checkedAt < RECENT_MS;
  }

  #tidy(): boolean {
    this.#checkedAt = -Infinity;
    try {
      return this.check();
    } catch {
      return false;
    }
  }

  #look(): FileStats {
    return statFiles(this.#path, this.#realPath);
  }

  #isAt(now: FileStats): boolean {
    const seen = this.#seen;
    return (
      isSameFile(now.main, seen.main) &&
      SIDECARS.every((name) => !seen[name] || isSameFile(now[name], seen[name]))
    );
  }

  /** A file that was written over may be unreadable, and then shows nobody's commit. */
  #readVersion(): unknown {
    try {
      return this.connection.dataVersion();
    } catch {
      return this.#version;
    }
  }

  /** The length of the log, unless a checkpoint may be what wrote to the file. */
  #pagesWithoutCheckpoint(): number | undefined {
    const state = this.connection.logState();
    if (state?.checkpointed !== 0 || state.log >= AUTO_CHECKPOINT) return undefined;
    return state.log;
  }

  #refuseOverwritten(): never {
    const { database } = this.connection;
    // A checkpoint that keeps writers out makes this busy, however long it takes.
    if (!database.readonly) database.exec('begin immediate; rollback');
    this.#waitOrRefuse(overwrittenError(this.#label));
  }

  /** Another process may be in the middle of a checkpoint, or of clearing the same sidecars away. */
  #waitOrRefuse(refusal: Error): never {
    this.#suspectedAt ??= performance.now();
    if (performance.now() - this.#suspectedAt >= GRACE_MS) throw refusal;
    throw busy();
  }

  #leaveReplaced(): false {
    const { database } = this.connection;
    const realPath = realpathSync(this.#path);
    const stale = (): string[] => {
      const now = statFiles(this.#path, realPath);
      return SIDECARS.filter((name) => isSameFile(now[name], this.#seen[name]));
    };
    if (stale().length > 0) {
      if (database.readonly) throw staleLogError(this.#label);
      // SQLite would make a new database of a file this short.
      if ((this.#look().main?.size ?? 0) <= 1) throw unusableError(this.#label, 'it is empty');
      try {
        whileUnopened(realPath, () => {
          // The old file may live on under another name, and its last commits belong in it.
          if (stale().includes('wal')) this.#saveLog();
          for (const name of stale()) rmSync(`${realPath}-${name}`, { force: true });
        });
      } catch (error) {
        const isDamaged = /^SQLITE_(NOTADB|CORRUPT)/.test(`${(error as { code?: string }).code}`);
        if (isDamaged) throw unusableError(this.#label, error);
        if (stale().length > 0) this.#waitOrRefuse(staleLogError(this.#label, error));
      }
    }
    // SQLite itself writes nothing on closing a file that has lost its name.
    database.close();
    return false;
  }

  #leaveDetached(now: FileStats): false {
    const seen = this.#seen;
    const isUnclaimed = SIDECARS.every((name) => !now[name] || isSameFile(now[name], seen[name]));
    this.connection.rollBack();
    const owner = this.#idleSiblings().find(
      (file) => !file.connection.database.readonly && isUnwritten(now.main, file.#own),
    );
    if (owner && isUnclaimed) owner.#saveLog();
    return this.#closeAll();
  }

  #saveLog(): void {
    this.connection.rollBack();
    const [result] = this.connection.database.pragma('wal_checkpoint(truncate)') as [
      { busy: 0 | 1 },
    ];
    if (result.busy) throw busy();
  }

  /** This process's connections to the file, which have to close together. */
  #idleSiblings(): HeldFile[] {
    const siblings = [...allHeld()].filter((file) => isSameFile(file.#seen.main, this.#seen.main));
    if (siblings.some((file) => file.connection.database.inTransaction)) throw busy();
    return siblings;
  }

  #closeAll(): false {
    for (const file of this.#idleSiblings())
      closeWithoutCheckpoint(file.connection.database, this.#path);
    return false;
  }
}
