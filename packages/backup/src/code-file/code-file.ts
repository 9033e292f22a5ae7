import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import {
  type BackRepo,
  BackRepoError,
  type CommitRequest,
  type CommitResult,
  type InstanceRecord,
  IntegrityError,
  type ModelDescription,
  type OpenContext,
  StageError,
  type StoredState,
} from '@stagekit/core';
import { codeFormat, languageOf, refuseOwnModels } from '../code/code-format.js';
import { readModule } from '../code/read-module.js';
import { Source } from '../code/source.js';
import { writeModule } from '../code/write-module.js';
import { decodeText } from '../files/decode-text.js';
import { fingerprint } from '../files/fingerprint.js';
import { withLock } from '../files/lock.js';
import { readBytes } from '../files/read-file.js';
import { replaceFile } from '../files/replace-file.js';
import { inTurn, pathOf } from '../files/turns.js';
import type { Models } from '../format.js';
import { formatOf } from '../formats.js';
import { type BackupOptions, checkOptions, type RestoreOptions } from '../options.js';
import { notesFolder, readNotes, withOrders, writeNotes } from './notes.js';
import { checkedRecords, recordsAfter, rowsOf } from './records.js';

/** Options of `codeFile`. */
export type CodeFileOptions = Pick<BackupOptions, 'models'> & Pick<RestoreOptions, 'encoding'>;

/** What the file held when it was last read or written. */
interface State {
  /** Empty while there is no file. */
  readonly hash: string;
  readonly revision: number;
  readonly records: readonly InstanceRecord[];
}

const NO_FILE: State = { hash: '', revision: 0, records: [] };
const POLL_MS = 200;

const hashOf = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

class CodeFile implements BackRepo {
  static {
    // A proxy cannot reach private members, so Vue is told to leave a back repo unwrapped.
    Object.defineProperty(CodeFile.prototype, '__v_skip', { value: true });
  }

  readonly #path: string;
  readonly #options: CodeFileOptions;
  readonly #polls = new Set<NodeJS.Timeout>();
  #models: Models = {};
  #schema: readonly ModelDescription[] = [];
  #state = NO_FILE;
  #users = 0;
  #locked = false;

  constructor(path: string, options: CodeFileOptions) {
    this.#path = path;
    this.#options = options;
  }

  async open({ schema, models, exportNames, migrations }: OpenContext): Promise<void> {
    if (migrations.length > 0) {
      throw new StageError(
        'USAGE',
        `A code file takes no migrations. Edit ${this.#path}, or use renamedFrom and defaults.`,
      );
    }
    const sameModels = Object.values(this.#models).every((model) => models.includes(model));
    if (this.#users > 0 && !(sameModels && schema.length === this.#schema.length)) {
      throw new StageError('USAGE', 'This codeFile() is open with other models. Make another.');
    }
    if (this.#users++ === 0) this.#state = NO_FILE;
    this.#schema = schema;
    this.#models = Object.fromEntries(
      models.map((model, at) => [exportNames?.[at] ?? model.name, model]),
    );
  }

  async load(): Promise<StoredState> {
    try {
      const { revision, records } = await inTurn(this.#path, () => this.#refresh());
      return { revision, rows: rowsOf(this.#schema, records) };
    } catch (cause) {
      if (this.#polls.size === 0 || !(cause instanceof StageError)) throw cause;
      // A live stage waits out a BackRepoError, and a half-made edit must not end the program.
      throw new BackRepoError(cause.message, { cause });
    }
  }

  commit(request: CommitRequest): Promise<CommitResult | 'stale'> {
    const store = (): Promise<CommitResult | 'stale'> =>
      inTurn(this.#path, () => this.#store(request));
    return this.#locked ? store() : this.lock(store);
  }

  lock<T>(work: () => Promise<T>): Promise<T> {
    return withLock(notesFolder(this.#path), async () => {
      this.#locked = true;
      try {
        return await work();
      } finally {
        this.#locked = false;
      }
    });
  }

  /** It polls, since git and editors replace a file, and a watch would stay on the old one. */
  subscribe(notify: () => void): () => void {
    let seen: string | undefined;
    const poll = async (): Promise<void> => {
      const found = await fingerprint(this.#path).catch(() => undefined);
      if (found !== seen) notify();
      seen = found;
    };
    const timer = setInterval(poll, POLL_MS).unref();
    this.#polls.add(timer);
    return () => {
      clearInterval(timer);
      this.#polls.delete(timer);
    };
  }

  async close(): Promise<void> {
    this.#users = Math.max(0, this.#users - 1);
  }

  async #store({ parent, changes, ...details }: CommitRequest): Promise<CommitResult | 'stale'> {
    const path = this.#path;
    const before = await fingerprint(path);
    const current = await this.#refresh();
    if (current.revision !== parent) return 'stale';
    const records = recordsAfter(current.records, changes);
    const options = { ...this.#options, language: languageOf(path) };
    const chunks = writeModule({ models: this.#models, records }, options);
    const bytes = Buffer.concat(Array.from(chunks, (chunk) => Buffer.from(chunk)));
    const state = { hash: hashOf(bytes), revision: parent + 1, records };
    // Editors and git take no lock, and making a large file takes a while.
    if (before !== (await fingerprint(path))) return 'stale';
    await writeNotes(path, state);
    await replaceFile(path, [bytes]);
    this.#state = state;
    return { commit: { revision: state.revision, ...details } };
  }

  /** Any change to the file's bytes is a new revision, whoever made it. */
  async #refresh(): Promise<State> {
    const [path, known] = [this.#path, this.#state];
    if ((await fingerprint(path)) === undefined) {
      if (known === NO_FILE) return known;
      throw new BackRepoError(
        `${path} was removed or emptied. Put it back, or open the stage again to start afresh.`,
      );
    }
    const bytes = await readBytes(path);
    const hash = hashOf(bytes);
    if (hash === known.hash) return known;
    const records = await this.#parse(bytes);
    const notes = await readNotes(path);
    const noted = notes?.hash === hash;
    this.#state = {
      hash,
      revision: Math.max(known.revision + 1, (notes?.revision ?? 0) + (noted ? 0 : 1)),
      records: noted ? withOrders(records, notes) : records,
    };
    return this.#state;
  }

  async #parse(bytes: Uint8Array): Promise<InstanceRecord[]> {
    const path = this.#path;
    const source = new Source(path, decodeText(bytes, path, this.#options.encoding));
    const instances = readModule(source, this.#models);
    const earlier = rowsOf(this.#schema, this.#state.records);
    return checkedRecords(this.#models, instances, earlier).catch((cause: unknown) => {
      if (!(cause instanceof IntegrityError)) throw cause;
      throw new IntegrityError(`${path}: ${cause.message}`, { cause });
    });
  }
}

/**
 * A back repo whose store is a code backup, for data that lives in git. Changes made to the file
 * by hand, by git or by another process are merged as any other writer's. It keeps no history.
 */
export function codeFile(path: string | URL, options: CodeFileOptions = {}): BackRepo {
  checkOptions('codeFile', options);
  const file = resolve(pathOf(path));
  if (formatOf(file) !== codeFormat) {
    throw new StageError('USAGE', `${file} is not a code file. End the path with .ts or .js.`);
  }
  refuseOwnModels(file, options);
  return new CodeFile(file, options);
}
