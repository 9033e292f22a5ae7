import { type ChangeSet, type Commit, backRepoKit as kit, type LogQuery } from '@stagekit/core';
import { unwrap } from 'idb';
import { readRowsOf } from './buckets.js';
import type { Build } from './build.js';
import type { Reading, Writing } from './database.js';
import { type Head, writeHead } from './head.js';

// `log` and `deltas` each have one record for every revision after the horizon. They are apart so
// that listing commits does not read what the commits changed.

interface Entry {
  readonly commit: Commit;
  readonly mark: string;
}

/** What undoes a commit, under the schema of that time. */
export interface Undoing {
  readonly version: number;
  readonly deltas: readonly kit.ReverseDelta[];
}

/** How many revisions are read at a time in search of an instance. */
const PAGE = 100;

/** Logs a commit, and gives its mark. */
export function append(transaction: Writing, commit: Commit, undoing: Undoing): string {
  const mark = kit.newMark();
  const writes = unwrap(transaction) as IDBTransaction;
  writes.objectStore('log').add({ commit, mark } satisfies Entry, commit.revision);
  writes.objectStore('deltas').add(undoing, commit.revision);
  return mark;
}

/** The history as of one transaction, under the models of one build. */
export class Log {
  constructor(
    private readonly transaction: Reading,
    readonly head: Head,
    private readonly build: Build,
  ) {}

  /** As `History.log`. */
  async list({
    instance,
    before = Infinity,
    limit = Infinity,
    after = 0,
  }: LogQuery): Promise<Commit[]> {
    const start = Math.max(this.head.horizon, after);
    const end = Math.min(before - 1, this.head.revision);
    if (!instance) {
      const entries = await this.#between<Entry>('log', Math.max(start, end - limit), end);
      return entries.map(({ commit }) => commit).reverse();
    }
    const commits: Commit[] = [];
    for (let to = end; to > start && commits.length < limit; to -= PAGE) {
      const page = await this.#between<Undoing>('deltas', Math.max(start, to - PAGE), to);
      for (const [back, { version, deltas }] of page.reverse().entries()) {
        const lineage = this.build.lineageFrom(version);
        const own = deltas.filter(({ model }) => lineage.nameOf(model) === instance.model);
        if (![...kit.touchedIds(own).values()].some((ids) => ids.has(instance.id))) continue;
        if (commits.push((await this.#entry(to - back)).commit) === limit) break;
      }
    }
    return commits;
  }

  /** As `History.diff`. */
  async diff(
    from: number,
    to = this.head.revision,
  ): Promise<{ revision: number; changes: ChangeSet } | 'pruned'> {
    if (!kit.isSpanKept(from, to, this.head)) return 'pruned';
    return { revision: to, changes: await this.#net(from, to, kit.changesOfSpan) };
  }

  /** As `History.since`. */
  async since(base: kit.Base, to = this.head.revision): Promise<kit.News | 'lost' | 'pruned'> {
    const from = base.revision;
    const reason = kit.whyNoNews(base, await this.#markAt(from), this.head);
    if (reason || !kit.isSpanKept(from, to, this.head)) return reason ?? 'pruned';
    const steps = from === to ? [] : [await this.#net(from, to, kit.newsOfSpan)];
    return { revision: to, mark: await this.#markAt(to), steps };
  }

  /** As `History.prune`, in the transaction that this reads from. It says whether anything went. */
  async prune(transaction: Writing, before: number): Promise<boolean> {
    const horizon = Math.min(Math.floor(before - 1), this.head.revision);
    if (!(horizon > this.head.horizon)) return false;
    await writeHead(transaction, {
      ...this.head,
      horizon,
      horizonMark: await this.#markAt(horizon),
    });
    for (const store of ['log', 'deltas'] as const) {
      await transaction.objectStore(store).delete(IDBKeyRange.upperBound(horizon));
    }
    return true;
  }

  async #markAt(revision: number): Promise<string | undefined> {
    const { head } = this;
    if (revision === head.revision) return head.mark;
    if (revision === head.horizon) return head.horizonMark;
    const isKept =
      Number.isInteger(revision) && revision > head.horizon && revision < head.revision;
    return isKept ? (await this.#entry(revision)).mark : undefined;
  }

  #entry(revision: number): Promise<Entry> {
    return this.transaction.objectStore('log').get(revision) as Promise<Entry>;
  }

  /** The records of the revisions after `from`, up to `to`. */
  async #between<T>(store: 'log' | 'deltas', from: number, to: number): Promise<T[]> {
    if (!(from < to)) return [];
    return (await this.transaction
      .objectStore(store)
      .getAll(IDBKeyRange.bound(from, to, true))) as T[];
  }

  async #net(from: number, to: number, netOf: typeof kit.changesOfSpan): Promise<ChangeSet> {
    const { build } = this;
    const all = (await this.#between<Undoing>('deltas', from, this.head.revision)).map(
      ({ version, deltas }) => deltas.map((delta) => build.lineageFrom(version).upgrade(delta)),
    );
    const span = all.slice(0, to - from).flat();
    const present = await readRowsOf(this.transaction, kit.touchedIds(span));
    const latest = [...present].flatMap(([name, rows]) => {
      const model = build.model(name);
      return Array.from(rows.values(), (row) => kit.recordOfRow(model, row));
    });
    return netOf(span, all.slice(to - from).flat(), latest);
  }
}
