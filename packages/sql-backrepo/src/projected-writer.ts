import { type CommitRequest, type InstanceRecord, backRepoKit as kit } from '@stagekit/core';
import type { Head } from './catalog.js';
import type { CommitWriter } from './commit-writer.js';
import type { SqlSession } from './driver.js';
import type { Answers, PendingGroup } from './group-writer.js';
import type { ModelTables } from './model-tables.js';
import type { NewsReader } from './news-reader.js';

/**
 * One attempt at storing a group from a build whose models are not the stored ones. The build could
 * not tell whether its commits bear on each other under the stored rules, so each is checked on what
 * the one before has written. One that is refused fails the attempt, and the group is then split.
 */
export class ProjectedWriter {
  readonly #projection: kit.Projection;
  readonly #tables: ModelTables;
  readonly #news: NewsReader;
  readonly #writer: CommitWriter;

  constructor(
    projection: kit.Projection,
    tables: ModelTables,
    news: NewsReader,
    writer: CommitWriter,
  ) {
    this.#projection = projection;
    this.#tables = tables;
    this.#news = news;
    this.#writer = writer;
  }

  async commit(session: SqlSession, pending: PendingGroup, head: Head): Promise<Answers> {
    const { requests } = pending;
    requests.forEach(kit.refuseEarlierErasure);
    const [{ parent, parentMark }] = requests as [CommitRequest];
    const base = { revision: parent, mark: parentMark };
    const news = kit.isLatest(base, head) ? undefined : await this.#since(session, base, head);
    if (typeof news === 'string') return requests.map(() => 'stale');

    const stored: (kit.Admitted | undefined)[] = [];
    const marks = [head.mark];
    let last = head;
    let hasSpread = false;
    for (const one of kit.admit(requests, head, news)) {
      // What a removal has led to may be what a later member changed or read, so those go again.
      if (!one || hasSpread) {
        stored.push(undefined);
        continue;
      }
      pending.hasBegun = true;
      const raised: kit.Raised = await this.#projection.changesUpAsync(
        one.request.changes,
        (lookup) => this.#find(session, lookup),
        one.commit.time,
      );
      const commit = kit.withChanges(one, raised.changes);
      const previous = this.#writer.previousRevisions(session, [commit.request]);
      marks.push(...(await this.#writer.write(session, [commit], previous)));
      stored.push(commit);
      last = { ...head, revision: one.commit.revision, mark: marks.at(-1) };
      hasSpread = raised.hasSpread;
    }
    if (last === head) return requests.map(() => 'stale');
    const answers = kit.outcomesOf(stored, marks, news);
    const all = hasSpread && (await this.#since(session, base, last));
    pending.written = answers.map((answer) =>
      answer !== 'stale' && typeof all === 'object' ? { ...answer, news: all } : answer,
    );
    return pending.written;
  }

  async #since(
    session: SqlSession,
    base: kit.Base,
    head: Head,
  ): Promise<kit.News | 'lost' | 'pruned'> {
    const span = await this.#news.from(session, base)(head, head.revision);
    if (typeof span !== 'object') return span;
    return this.#projection.newsDown(await this.#news.news(session, span));
  }

  async #find(session: SqlSession, lookup: kit.Lookup): Promise<InstanceRecord[]> {
    const { model, reader } = this.#tables.of(lookup.model);
    const { field, values } = lookup;
    const ids = field ? await reader.holders(session, field, values) : (values as string[]);
    return (await reader.rows(session, ids)).map((row) => kit.recordOfRow(model, row));
  }
}
