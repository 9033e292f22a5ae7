import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { BackRepoError } from '@stagekit/core';
import { Connection, type Settings } from './connection.js';
import { isBusy } from './failures.js';
import { missingError, unusableError } from './file-errors.js';
import { closeWithoutCheckpoint } from './file-locks.js';
import { isUnwritten, statFiles } from './file-stats.js';
import { HeldFile } from './held-file.js';

/** Checking a file that stays unusable takes no more than one part in this many of the time. */
const RECHECK_FACTOR = 20;

/**
 * In a large table each row that is loaded has a page of its own, so the default of 16 MB keeps only
 * 4,000 rows. The cache takes memory only as it fills.
 */
const LARGE_CACHE = 'cache_size = -65536';

/** The database at a path. Once adopted, it follows the path to whichever whole stage is there. */
export class DatabaseFile {
  /** Counts the connections that have taken the place of the first. */
  generation = 0;
  readonly #settings: Settings;
  /** Absolute, so that a change of the working folder makes no difference. */
  readonly #path: string;
  #connection: Connection;
  #held: HeldFile | undefined;
  #hasLargeCache = false;
  #refusal: { readonly error: Error; stands(): boolean } | undefined;

  constructor(settings: Settings, dryRun: boolean) {
    const name = settings.path.trim();
    this.#settings = settings;
    this.#path = resolve(name);
    HeldFile.makeWay(this.#path);
    this.#connection = new Connection(settings, name, dryRun ? 'look' : 'create');
  }

  /** The connection as it is, which may be to files that have gone. */
  get connection(): Connection {
    return this.#connection;
  }

  adopt(): void {
    const connection = this.current();
    connection.configure();
    if (connection.database.memory) return;
    this.#held ??= new HeldFile(connection, this.#path, this.#settings.path);
  }

  /** Lets this connection, and any that takes its place, keep 64 MB of pages. */
  growCache(): void {
    this.#connection.database.pragma(LARGE_CACHE);
    this.#hasLargeCache = true;
  }

  /** A connection to the files that are at the path now. It throws if there can be none. */
  current(): Connection {
    if (this.#held && !this.#held.check()) this.#reconnect();
    return this.#connection;
  }

  /** Called after writing. It says whether what was written is in the files at the path. */
  confirm(): boolean {
    return this.#held?.confirm() ?? true;
  }

  close(): void {
    if (this.#held) this.#held.close();
    else this.#connection.database.close();
  }

  #reconnect(): void {
    const label = this.#settings.path;
    if (!existsSync(this.#path)) throw missingError(label);
    if (this.#refusal?.stands()) throw this.#refusal.error;
    const look = () => statFiles(this.#path, realpathSync(this.#path));
    const { main } = look();
    const start = performance.now();
    let connection: Connection | undefined;
    try {
      connection = new Connection(this.#settings, this.#path, 'existing');
      checkWhole(connection);
      connection.configure();
      if (this.#hasLargeCache) connection.database.pragma(LARGE_CACHE);
      connection.dataVersion();
      const { wal, shm } = look();
      if (wal && !shm)
        throw new BackRepoError('this process has another connection to the old one');
      this.#held = new HeldFile(connection, this.#path, label);
    } catch (cause) {
      if (connection) closeWithoutCheckpoint(connection.database, this.#path);
      if (isBusy(cause)) throw cause;
      const until = start + (performance.now() - start) * RECHECK_FACTOR;
      const stands = (): boolean => performance.now() < until && isUnwritten(main, look().main);
      this.#refusal = { error: unusableError(label, cause), stands };
      throw this.#refusal.error;
    }
    this.#connection = connection;
    this.#refusal = undefined;
    this.generation++;
  }
}

/** A copy may still be on its way, or be of some other database. */
function checkWhole(connection: Connection): void {
  if (!connection.value("select 1 from sqlite_schema where name = '_stagekit_meta'")) {
    throw new BackRepoError('it holds no stage');
  }
  const verdict = connection.value('pragma quick_check(1)');
  if (verdict !== 'ok') throw new BackRepoError(`it is damaged: ${verdict}`);
}
