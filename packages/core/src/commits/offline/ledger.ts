import type { Disk } from '../../records/disk.js';
import { Queue } from '../../records/queue.js';
import { BackRepoError } from '../../schema/errors.js';
import type { Json } from '../../schema/json.js';

/** A change to the entries. It is run again whenever another user of the disk has got in first. */
export type Amendment = (entries: Map<string, Json>) => void;

/** Who is told of what a ledger finds. */
export interface LedgerListener {
  /** The entries have changed by another's hand, or ours have all been written. */
  changed(): void;
  failed(error: unknown): void;
}

const CLEARED =
  "The working copy's storage has been cleared. Edits are now kept in memory until they are committed.";

/**
 * Entries that several stages share through a disk. They always read as the disk's with this stage's
 * unwritten amendments on top, so a disk that is slow, failing or absent holds nothing up.
 */
export class Ledger {
  entries: ReadonlyMap<string, Json> = new Map();
  /** Why the disk was last not read or written, until it is again. */
  failure: unknown;
  #stored: ReadonlyMap<string, Json> = this.entries;
  #version: number | undefined;
  #unwritten: Amendment[] = [];
  #writing: Promise<void> | undefined;
  readonly #turns = new Queue();
  readonly #senders = new Queue();

  constructor(
    private readonly disk: Disk | undefined,
    private readonly listener: LedgerListener,
  ) {}

  get isWritten(): boolean {
    return this.#unwritten.length === 0;
  }

  /** The entries as the disk has them. */
  get stored(): ReadonlyMap<string, Json> {
    return this.#stored;
  }

  amend(amendment: Amendment): void {
    const entries = new Map(this.entries);
    amendment(entries);
    this.entries = entries;
    if (!this.disk) return;
    this.#unwritten.push(amendment);
    void this.write();
  }

  /** Takes in what others have written. It never rejects. */
  refresh(): Promise<void> {
    return this.#attempt((disk) => this.#read(disk));
  }

  /** Resolves once the amendments so far are on the disk, or `failure` says why not. */
  write(): Promise<void> {
    // Amendments that are made in one go share a write.
    this.#writing ??= Promise.resolve().then(() =>
      this.#attempt(async (disk) => {
        this.#writing = undefined;
        while (!this.isWritten && !(await this.#writeOnce(disk))) await this.#read(disk);
      }),
    );
    return this.#writing;
  }

  /** Runs `work` while no other stage on the disk does. */
  exclusively<T>(work: () => Promise<T>): Promise<T> {
    return this.#senders.run(async () => {
      let result: Promise<T> | undefined;
      const settled = (): Promise<unknown> => {
        result = work();
        return result.catch(() => {});
      };
      await this.disk?.lock(settled).catch((error: unknown) => this.#fail(error));
      return result ?? work();
    });
  }

  async #writeOnce(disk: Disk): Promise<boolean> {
    const { entries } = this;
    const count = this.#unwritten.length;
    const changes = new Map<string, Json | undefined>();
    for (const key of this.#stored.keys()) if (!entries.has(key)) changes.set(key, undefined);
    for (const [key, value] of entries)
      if (this.#stored.get(key) !== value) changes.set(key, value);
    if (changes.size > 0) {
      if (this.#version === undefined || !(await disk.writeEntries(this.#version, changes)))
        return false;
      this.#version++;
    }
    this.#stored = entries;
    this.#unwritten = this.#unwritten.slice(count);
    this.failure = undefined;
    this.listener.changed();
    return true;
  }

  async #read(disk: Disk): Promise<void> {
    const found = await disk.readEntries(this.#version);
    if (!found) return;
    // Taking this for an empty list would drop every edit from the stage as well.
    if (found.version < (this.#version ?? 0)) throw new BackRepoError(CLEARED);
    const entries = new Map(found.entries);
    for (const amendment of this.#unwritten) amendment(entries);
    [this.#version, this.#stored, this.entries] = [found.version, found.entries, entries];
    this.listener.changed();
  }

  async #attempt(work: (disk: Disk) => Promise<void>): Promise<void> {
    const { disk } = this;
    if (disk) await this.#turns.run(() => work(disk)).catch((error: unknown) => this.#fail(error));
  }

  #fail(error: unknown): void {
    const isNew = this.failure === undefined;
    this.failure = error;
    if (isNew) this.listener.failed(error);
  }
}
