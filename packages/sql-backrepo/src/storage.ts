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
import type { SqlSession } from './driver.js';
import { layOut } from './layout.js';
import { RowReader } from './row-reader.js';
import { RowWriter } from './row-writer.js';
import type { Statements } from './statements.js';

interface ModelAccess {
  readonly model: ModelDescription;
  readonly reader: RowReader;
  readonly writer: RowWriter;
}

/** The work of a back repo on a database that matches the models. Each call is one transaction. */
export class Storage {
  readonly #catalog: Catalog;
  readonly #log: CommitLog;
  /** The schema mark under which the stored models were last found to be ours. */
  #verified: string | undefined;
  readonly #models = new Map<string, ModelAccess>();

  constructor(
    schema: readonly ModelDescription[],
    statements: Statements,
    catalog: Catalog,
    log: CommitLog,
  ) {
    this.#catalog = catalog;
    this.#log = log;
    for (const layout of layOut(schema, statements.dialect)) {
      const reader = new RowReader(layout, statements);
      const writer = new RowWriter(layout, statements);
      this.#models.set(layout.model.name, { model: layout.model, reader, writer });
    }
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
    const head = await this.#catalog.glance(session);
    const isSame = this.#isVerified(head) && kit.isLatest(base, head);
    return isSame && head.minSchema <= this.#log.schemaVersion ? head : undefined;
  }

  #isVerified({ schemaMark }: Head): boolean {
    return schemaMark !== undefined && schemaMark === this.#verified;
  }

  async load(session: SqlSession): Promise<StoredState> {
    const { revision, mark, lastOrder } = await this.head(session);
    const rows = new Map<string, Row[]>();
    for (const [name, { reader }] of this.#models) rows.set(name, await reader.rows(session));
    return { revision, mark, lastOrder, rows };
  }

  async commit(session: SqlSession, request: CommitRequest): Promise<CommitResult | 'stale'> {
    const { parent, changes, id, time, message, author, counts } = request;
    const head = await this.head(session);
    if (!kit.isLatest({ revision: parent, mark: request.parentMark }, head)) return 'stale';
    const commit = { revision: parent + 1, id, time, message, author, counts };
    const deltas: kit.ReverseDelta[] = [];
    for (const [model, group] of kit.changesByModel(changes)) {
      const { reader, writer } = this.#model(model);
      const ids = [...group.updated, ...group.removed].map((instance) => instance.id);
      const previous = await reader.revisions(session, ids);
      if (previous.size < ids.length) throw vanished(model, ids, previous);
      await writer.write(session, group, commit.revision);
      deltas.push(kit.packedDelta(model, group, previous));
    }
    const lastOrder = kit.lastOrderAfter(head.lastOrder, changes);
    return { commit, mark: await this.#log.append(session, commit, deltas, lastOrder) };
  }

  /** Whether a commit was stored, when the connection was lost before it could say. */
  async hasLanded(
    session: SqlSession,
    { commit: { revision }, mark }: CommitResult,
  ): Promise<boolean> {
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
    const last = (await this.#model(model).reader.revisions(session, [id])).get(id);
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
    const [from, revision] = [base.revision, to ?? head.revision];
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
      const { model, reader } = this.#model(name);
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

  #model(name: string): ModelAccess {
    const access = this.#models.get(name);
    if (access) return access;
    throw new SchemaError(`The database has no model ${name}. Open it with that model first.`);
  }
}

function vanished(model: string, ids: string[], found: Map<string, number>): BackRepoError {
  const id = JSON.stringify(ids.find((other) => !found.has(other)));
  return new BackRepoError(
    `${model} ${id} was deleted with SQL rather than through a stage, so nothing was stored. ` +
      'Open the stage again to see what the database holds.',
  );
}
