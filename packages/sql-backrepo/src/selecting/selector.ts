import { backRepoKit as kit, queryKit, type Selected, type SelectRequest } from '@stagekit/core';
import type { Head } from '../catalog.js';
import type { SqlSession } from '../driver.js';
import type { NewsReader } from '../news-reader.js';
import type { RowSource } from './row-source.js';

/** Answers a `select` in one `read` transaction, by rewinding if storage has moved past its base. */
export class Selector {
  readonly #models: ReadonlyMap<string, queryKit.ModelInfo>;
  readonly #source: RowSource;
  readonly #news: NewsReader;
  readonly #projection: kit.Projection | undefined;

  constructor(
    models: ReadonlyMap<string, queryKit.ModelInfo>,
    source: RowSource,
    news: NewsReader,
    projection: kit.Projection | undefined,
  ) {
    this.#models = models;
    this.#source = source;
    this.#news = news;
    this.#projection = projection;
  }

  async select(
    session: SqlSession,
    { base, asks }: SelectRequest,
    readHead: () => Promise<Head>,
  ): Promise<Selected | 'lost' | 'pruned'> {
    const inquiries = queryKit.inquiriesOf(this.#models, asks);
    const reading = readHead();
    // Where statements travel together, the rows come with the head, which mostly shows them to be right.
    const early = session.pipeline ? inquiries : [];
    const known = new Map(
      early.map(({ selection: one }) => [one, this.#source.pick(session, one)]),
    );
    await Promise.allSettled([reading, ...known.values()]);
    const head = await reading;
    const { lastOrder } = head;
    const work = queryKit.gather(inquiries);
    if (!base || kit.isLatest(base, head)) {
      const found = await this.#source.run(session, work, known);
      return { revision: head.revision, mark: head.mark, lastOrder, ...found };
    }

    const span = await this.#news.from(session, base, queryKit.MOST_REWOUND)(head, head.revision);
    if (typeof span !== 'object') return span;
    const stored = await this.#news.netChange(session, span);
    const changes = this.#projection?.changesDown(stored) ?? stored;
    const rewound = new queryKit.Rewinding(this.#models, changes).run(work);
    const found = await this.#source.run(session, rewound, known);
    if (found === 'pruned') return found;
    return { revision: base.revision, mark: span.baseMark, lastOrder, ...found };
  }
}
