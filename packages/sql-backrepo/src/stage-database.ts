import {
  BackRepoError,
  type ChangeSet,
  type Commit,
  type CommitRequest,
  type CommitResult,
  type InstanceRecord,
  backRepoKit as kit,
  type LogQuery,
  type ModelDescription,
  type Row,
  SchemaError,
  type StoredState,
} from '@stagekit/core';
import type { Catalog, Head } from './catalog.js';
import type { CommitLog } from './commit-log.js';
import { CommitWriter } from './commit-writer.js';
import type { SqlSession } from './driver.js';
import { ModelTables } from './model-tables.js';
import type { Statements } from './statements.js';

/** A group of commits across the attempts that a driver makes at its transaction. */
export interface PendingGroup {
  readonly requests: readonly CommitRequest[];
  /** Whether any attempt has come as far as writing rows, so that a failure may be one member's. */
  hasBegun: boolean;
  /** What the last attempt wrote. It is stored if that attempt's unanswered commit landed. */
  written: (CommitResult | 'stale')[] | undefined;
}

/**
 * A database that has been migrated to a stage's models. Each call is the work of one transaction,
 * and starts from the head, which shows whether the models are still the stage's.
 */
export class StageDatabase {
  readonly #catalog: Catalog;
  readonly #log: CommitLog;
  /** The schema mark under which the stored models were last found to be ours. */
  #verified: string | undefined;
  readonly #tables: ModelTables;
  readonly #writer: CommitWriter;

  constructor(
    schema: readonly ModelDescription[],
    statements: Statements,
    catalog: Catalog,
    log: CommitLog,
  ) {
    this.#catalog = catalog;
    this.#log = log;
    this.#tables = new ModelTables(schema, statements);
    this.#writer = new CommitWriter(this.#tables, log);
  }

  /** Where the database stands, if its models are still those that this stage can work with. */
  async head(session: SqlSession): Promise<Head> {
    const head = await this.#catalog.head(session);
    if (head.minSchema > this.#log.schemaVersion) {
      throw new SchemaError(
        'The database has been migrated since this stage opened it, so nothing was read or written. ' +
          'Restart with the new models.',
      );
    }
    if (this.#isVerified(head)) return head;
    if (!this.#log.isContinuedBy((await this.#catalog.schemas(session)).versions)) {
      throw new SchemaError(
        'The database has been replaced by one with other models since this stage opened it, so ' +
          'nothing was read or written. Open the stage again, which migrates it.',
      );
    }
    this.#verified = head.schemaMark;
    return head;
  }

  /** The latest commit, if one statement shows that it is `base` and that nothing else is new. */
  async latestIfAt(session: SqlSession, base: kit.Base): Promise<kit.Base | undefined> {
    const head = await this.#catalog.headInKnownFormat(session);
    const isSame = this.#isVerified(head) && kit.isLatest(base, head);
    return isSame && head.minSchema <= this.#log.schemaVersion ? head : undefined;
  }

  #isVerified({ schemaMark }: Head): boolean {
    return schemaMark !== undefined && schemaMark === this.#verified;
  }

  async load(session: SqlSession): Promise<StoredState> {
    const { revision, mark, lastOrder } = await this.head(session);
    const rows = new Map<string, Row[]>();
    for (const { model, reader } of this.#tables.all())
      rows.set(model.name, await reader.rows(session));
    return { revision, mark, lastOrder, rows };
  }

  /** Stores those of a group that nothing since their parent stands in the way of. */
  async commit(session: SqlSession, pending: PendingGroup): Promise<(CommitResult | 'stale')[]> {
    const { requests, written } = pending;
    if (written && (await this.hasLanded(session, written))) return written;
    const [{ parent, parentMark }] = requests as [CommitRequest];
    const base = { revision: parent, mark: parentMark };
    const head = await this.head(session);
    const news = kit.isLatest(base, head)
      ? undefined
      : kit.mayOvertake(requests) && (await this.#since(session, head, base, head.revision));
    if (news !== undefined && typeof news !== 'object') return requests.map(() => 'stale');
    const admitted = kit.admit(requests, head, news);
    const commits = admitted.filter((one) => one !== undefined);
    if (commits.length === 0) return requests.map(() => 'stale');
    pending.hasBegun = true;
    const marks = await this.#writer.write(session, commits);
    pending.written = kit.outcomesOf(admitted, [head.mark, ...marks], news);
    return pending.written;
  }

  /** Whether a group was stored, when the connection was lost before it could say. */
  async hasLanded(
    session: SqlSession,
    written: readonly (CommitResult | 'stale')[],
  ): Promise<boolean> {
    const { commit, mark } = written.findLast((one) => one !== 'stale') as CommitResult;
    const { revision } = commit;
    const { horizon } = await this.#catalog.head(session);
    if (horizon <= revision) return (await this.#catalog.markAt(session, revision)) === mark;
    throw new BackRepoError(
      `The connection was lost while revision ${revision} was being stored, and the history that ` +
        'would say whose it is has since been pruned. Check the data before trying again.',
    );
  }

  async log(session: SqlSession, query: LogQuery): Promise<Commit[]> {
    const { revision } = await this.head(session);
    const before = Math.ceil(Math.min(query.before ?? Infinity, revision + 1));
    const limit = Math.floor(Math.min(query.limit ?? Infinity, revision));
    if (!(limit > 0 && before > 0)) return [];
    if (!query.instance) return this.#log.list(session, before, limit);
    const { model, id } = query.instance;
    const last = (await this.#tables.of(model).reader.revisions(session, [id])).get(id);
    const commits: Commit[] = [];
    for await (const commit of this.#log.follow(session, model, id, last)) {
      if (commit.revision < before && commits.push(commit) === limit) break;
    }
    return commits;
  }

  async diff(
    session: SqlSession,
    from: number,
    to?: number,
  ): Promise<{ revision: number; changes: ChangeSet } | 'pruned'> {
    const head = await this.head(session);
    const revision = to ?? head.revision;
    if (!kit.isSpanKept(from, revision, head)) return 'pruned';
    return { revision, changes: await this.#net(session, from, revision, head, kit.changesOfSpan) };
  }

  async since(
    session: SqlSession,
    base: kit.Base,
    to?: number,
  ): Promise<kit.News | 'lost' | 'pruned'> {
    const head = await this.head(session);
    return this.#since(session, head, base, to ?? head.revision);
  }

  async #since(
    session: SqlSession,
    head: Head,
    base: kit.Base,
    revision: number,
  ): Promise<kit.News | 'lost' | 'pruned'> {
    const from = base.revision;
    const markAt = async (at: number): Promise<string | undefined> =>
      at === head.revision ? head.mark : this.#catalog.markAt(session, at);
    const reason = kit.whyNoNews(base, await markAt(from), head);
    if (reason || !kit.isSpanKept(from, revision, head)) return reason ?? 'pruned';
    const steps =
      from === revision ? [] : [await this.#net(session, from, revision, head, kit.newsOfSpan)];
    return { revision, mark: await markAt(revision), steps };
  }

  async #net(
    session: SqlSession,
    from: number,
    revision: number,
    head: Head,
    netOf: typeof kit.changesOfSpan,
  ): Promise<ChangeSet> {
    const span = await this.#log.deltas(session, from, revision);
    const later = span.length > 0 ? await this.#log.deltas(session, revision, head.revision) : [];
    const latest: InstanceRecord[] = [];
    for (const [name, ids] of kit.touchedIds(span)) {
      const { model, reader } = this.#tables.of(name);
      for (const row of await reader.rows(session, [...ids]))
        latest.push(kit.recordOfRow(model, row));
    }
    return netOf(span, later, latest);
  }

  async prune(session: SqlSession, before: number): Promise<void> {
    const head = await this.head(session);
    const horizon = Math.min(Math.ceil(before) - 1, head.revision);
    if (horizon > head.horizon) await this.#log.forgetUpTo(session, horizon);
  }
}
