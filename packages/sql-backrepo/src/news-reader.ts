import { type ChangeSet, type InstanceRecord, backRepoKit as kit } from '@stagekit/core';
import type { Catalog, Head } from './catalog.js';
import type { CommitLog, StoredEntry } from './commit-log.js';
import type { SqlDialect } from './dialect.js';
import type { SqlSession } from './driver.js';
import type { ModelTables } from './model-tables.js';
import { type Ahead, readAhead } from './read-ahead.js';

/** How much of the log is read before it is known that the base is in it. */
const FIRST_ENTRIES = 128;

/** The commits after a base and up to a revision, as the log has them. */
export interface Span extends kit.Base {
  readonly baseMark: string | undefined;
  readonly isEmpty: boolean;
  readonly deltas: readonly kit.ReverseDelta[];
  /** The deltas from its end to the head. */
  readonly later: readonly kit.ReverseDelta[];
}

/** Finds the span from a base to a revision, once the head has been read and checked. */
export type FindSpan = (head: Head, revision: number) => Promise<Span | 'lost' | 'pruned'>;

/** Works out what has changed since a commit, from the log and the rows that it names. */
export class NewsReader {
  readonly #catalog: Catalog;
  readonly #log: CommitLog;
  readonly #tables: ModelTables;
  /** How many rows are sure to be read in one statement. */
  readonly #batchRows: number;

  constructor(catalog: Catalog, log: CommitLog, tables: ModelTables, dialect: SqlDialect) {
    this.#batchRows = dialect.arrayOf ? dialect.maxBatchRows : 1;
    this.#catalog = catalog;
    this.#log = log;
    this.#tables = tables;
  }

  /**
   * Call it along with the reading of the head, so that the log comes in the same round trip. A span
   * counts as pruned if more than `most` changes have been made since its base.
   */
  from(session: SqlSession, base: kit.Base, most = Infinity): FindSpan {
    const bound = most < 2 ** 31 ? Math.floor(most) : undefined;
    const from = base.revision;
    const { format } = this.#catalog;
    const read = (): Promise<StoredEntry[]> =>
      this.#log.entries(session, from, FIRST_ENTRIES, bound);
    const ahead = readAhead(session, read);
    return async (head, revision) => {
      // The head may have shown a later format, in which the marks are elsewhere.
      const first = format === this.#catalog.format ? ahead : read;
      let entries = from < head.revision ? await first() : [];
      const markAt = (at: number): string | undefined =>
        at === head.revision ? head.mark : entries.find((entry) => entry.revision === at)?.mark;
      const reason = kit.whyNoNews(base, markAt(from), head);
      if (reason || !kit.isSpanKept(from, revision, head)) return reason ?? 'pruned';
      if (from < revision && entries.at(-1)?.deltas === null) return 'pruned';
      const last = entries.at(-1)?.revision ?? head.revision;
      if (from < revision && last < head.revision)
        entries = entries.concat((await this.#log.entries(session, last, head.revision)).slice(1));
      const marks = { mark: markAt(revision), baseMark: markAt(from) };
      return { revision, ...marks, ...this.#split(entries, from, revision) };
    };
  }

  /** The news that a span amounts to. */
  async news(session: SqlSession, span: Span): Promise<kit.News> {
    const { revision, mark, isEmpty, deltas, later } = span;
    if (isEmpty) return { revision, mark, steps: [] };
    const latest = await this.#touched(session, deltas);
    return { revision, mark, steps: [kit.newsOfSpan(deltas, later, latest)] };
  }

  /** As `news`, when the transaction has nothing else to do. */
  async lastly(session: SqlSession, span: Span): Promise<kit.News> {
    const news = readAhead(session, () => this.news(session, span));
    if (session.pipeline && this.isOneTrip(span)) await session.pipeline.finish();
    return news();
  }

  /** Whether `news` starts all its statements at once. Lists, and further batches, follow later. */
  isOneTrip({ deltas }: Span): boolean {
    return [...kit.touchedIds(deltas)].every(
      ([name, ids]) =>
        ids.size <= this.#batchRows &&
        this.#tables.of(name).model.fields.every(({ kind }) => kind !== 'refs'),
    );
  }

  /** The net change between two revisions that the log keeps. */
  async changes(session: SqlSession, head: Head, from: number, to: number): Promise<ChangeSet> {
    const entries = from < to ? await this.#log.entries(session, from, head.revision + 1) : [];
    return this.netChange(session, this.#split(entries, from, to));
  }

  /** The net change that a span makes. */
  async netChange(
    session: SqlSession,
    { deltas, later }: Pick<Span, 'deltas' | 'later'>,
  ): Promise<ChangeSet> {
    return kit.changesOfSpan(deltas, later, await this.#touched(session, deltas));
  }

  #split(
    entries: readonly StoredEntry[],
    from: number,
    to: number,
  ): Pick<Span, 'isEmpty' | 'deltas' | 'later'> {
    const between = (after: number, upTo: number): kit.ReverseDelta[] =>
      entries.flatMap((entry) =>
        entry.revision > after && entry.revision <= upTo ? this.#log.deltasOf(entry) : [],
      );
    const deltas = between(from, to);
    return { isEmpty: from === to, deltas, later: deltas.length > 0 ? between(to, Infinity) : [] };
  }

  async #touched(
    session: SqlSession,
    deltas: readonly kit.ReverseDelta[],
  ): Promise<InstanceRecord[]> {
    const reads = [...kit.touchedIds(deltas)].map(([name, ids]): Ahead<InstanceRecord[]> => {
      const { model, reader } = this.#tables.of(name);
      return readAhead(session, async () =>
        (await reader.rows(session, [...ids])).map((row) => kit.recordOfRow(model, row)),
      );
    });
    let records: InstanceRecord[] = [];
    for (const read of reads) records = records.concat(await read());
    return records;
  }
}
