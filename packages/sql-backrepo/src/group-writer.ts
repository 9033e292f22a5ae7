import {
  BackRepoError,
  type CommitRequest,
  type CommitResult,
  backRepoKit as kit,
} from '@stagekit/core';
import type { Catalog, Head } from './catalog.js';
import type { CommitWriter } from './commit-writer.js';
import type { SqlSession } from './driver.js';
import type { NewsReader } from './news-reader.js';
import { outlineOf } from './outline.js';
import { readAhead } from './read-ahead.js';

/** What became of each request of a group. */
export type Answers = (CommitResult | 'stale')[];

/** A group of commits across the attempts that a driver makes at its transaction. */
export interface PendingGroup {
  readonly requests: readonly CommitRequest[];
  /** Whether any attempt has come as far as writing rows, so that a failure may be one member's. */
  hasBegun: boolean;
  /** What the last attempt wrote. It is stored if that attempt's unanswered commit landed. */
  written: Answers | undefined;
}

/** Does to the branches what a commit asks for, before that is written. It says whether it may be. */
type TendBranches = (session: SqlSession, commit: kit.Admitted) => Promise<boolean>;

/**
 * One attempt at storing a group, in a `write` transaction. Every other writer waits meanwhile, so
 * all that it may need to read is asked for at the start. Where the log is enough to judge the
 * group by, the rows of the news travel with the writes, which leaves two round trips in all.
 */
export class GroupWriter {
  readonly #catalog: Catalog;
  readonly #news: NewsReader;
  readonly #writer: CommitWriter;

  readonly #tendBranches: TendBranches;

  constructor(
    catalog: Catalog,
    news: NewsReader,
    writer: CommitWriter,
    tendBranches: TendBranches,
  ) {
    this.#tendBranches = tendBranches;
    this.#catalog = catalog;
    this.#news = news;
    this.#writer = writer;
  }

  /** Stores those of a group that nothing since their parent stands in the way of. */
  async commit(
    session: SqlSession,
    pending: PendingGroup,
    readHead: () => Promise<Head>,
  ): Promise<Answers> {
    const { requests } = pending;
    const [{ parent, parentMark, merges, erases }] = requests as [CommitRequest];
    const base = { revision: parent, mark: parentMark };
    const reading = readHead();
    const findSpan = kit.mayOvertake(requests) && this.#news.from(session, base);
    const previous = this.#writer.previousRevisions(session, requests);
    const head = await reading;
    const span = kit.isLatest(base, head)
      ? undefined
      : findSpan && (await findSpan(head, head.revision));
    if (span !== undefined && typeof span !== 'object') return requests.map(() => 'stale');
    const outline =
      span && session.pipeline && this.#news.isOneTrip(span) && outlineOf(span, requests);
    const news = span && !outline ? await this.#news.news(session, span) : undefined;
    const admitted = kit.admit(requests, head, outline || news);
    const commits = admitted.filter((one) => one !== undefined);
    if (commits.length === 0) return requests.map(() => 'stale');
    if ((merges || erases) && !(await this.#tendBranches(session, commits[0] as kit.Admitted)))
      return requests.map(() => 'stale');
    const lateNews = span && outline && readAhead(session, () => this.#news.news(session, span));
    pending.hasBegun = true;
    const marks = [head.mark, ...(await this.#writer.write(session, commits, previous))];
    pending.written = kit.outcomesOf(admitted, marks, news);
    if (!lateNews) return pending.written;
    await session.pipeline?.finish();
    // The group is stored by now. A stage that is answered without the news pulls it.
    return kit.outcomesOf(admitted, marks, await lateNews().catch(() => undefined));
  }

  /** Whether a group was stored, when the connection was lost before it could say. */
  async hasLanded(session: SqlSession, written: Answers): Promise<boolean> {
    const { commit, mark } = written.findLast((one) => one !== 'stale') as CommitResult;
    const { revision } = commit;
    const { horizon } = await this.#catalog.head(session);
    if (horizon <= revision) return (await this.#catalog.markAt(session, revision)) === mark;
    throw new BackRepoError(
      `The connection was lost while revision ${revision} was being stored, and the history that ` +
        'would say whose it is has since been pruned. Check the data before trying again.',
    );
  }
}
