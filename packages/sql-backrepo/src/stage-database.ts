import {
  type ChangeSet,
  type Commit,
  backRepoKit as kit,
  type LogQuery,
  queryKit,
  type Row,
  type Selected,
  type SelectRequest,
  type StoredState,
} from '@stagekit/core';
import { type Binding, ModelsMoved } from './binding.js';
import { mainLine } from './branches/main-line.js';
import { SqlBranchTables } from './branches/tables.js';
import type { Catalog, Head } from './catalog.js';
import type { CommitLog } from './commit-log.js';
import { CommitWriter } from './commit-writer.js';
import type { SqlSession } from './driver.js';
import type { Erasures } from './erasures.js';
import { type Answers, GroupWriter, type PendingGroup } from './group-writer.js';
import { layOut } from './layout.js';
import { ModelTables } from './model-tables.js';
import { NewsReader } from './news-reader.js';
import { withPaging } from './paging.js';
import { ProjectedWriter } from './projected-writer.js';
import { IntegrityGuard } from './selecting/integrity-guard.js';
import { RowSource } from './selecting/row-source.js';
import { Selector } from './selecting/selector.js';
import type { Statements } from './statements.js';

/**
 * A database under one version of its models, as a stage's build sees it. Each call is the work of
 * one transaction, and starts from the head, which shows whether that version is still the latest.
 */
export class StageDatabase {
  /** There is none unless a partial stage has opened it. */
  readonly guard: IntegrityGuard | undefined;
  readonly #selector: Selector;
  readonly #catalog: Catalog;
  readonly #log: CommitLog;
  readonly #binding: Binding;
  readonly #statements: Statements;
  readonly #tables: ModelTables;
  readonly #news: NewsReader;
  readonly #writer: GroupWriter;
  readonly #projected: ProjectedWriter | undefined;
  /** How many looks in a row have found news. While others are busy, a peek is a wasted trip. */
  #looksWithNews = 0;

  constructor(binding: Binding, statements: Statements, catalog: Catalog, log: CommitLog) {
    this.#catalog = catalog;
    this.#log = log;
    this.#binding = binding;
    this.#statements = statements;
    const { context, schema, projection } = binding;
    const { dialect } = statements;
    const layouts = layOut(schema, dialect);
    this.#tables = new ModelTables(context.partial ? layouts.map(withPaging) : layouts, statements);
    this.#news = new NewsReader(catalog, log, this.#tables, dialect);
    const models = queryKit.modelsByName(context.models);
    const source = new RowSource(this.#tables, statements, projection);
    this.#selector = new Selector(models, source, this.#news, projection);
    const queries = context.partial ? dialect.queries : undefined;
    this.guard = queries && new IntegrityGuard(models, source, projection, queries);
    const writer = new CommitWriter(this.#tables, log, this.guard);
    this.#writer = new GroupWriter(catalog, this.#news, writer, (session, commit) =>
      this.#tendBranches(session, commit),
    );
    this.#projected =
      projection && new ProjectedWriter(projection, this.#tables, this.#news, writer);
  }

  get erasures(): Erasures {
    return this.#log.erasures;
  }

  /** Where the database stands, if its models are still those of the binding. */
  async head(session: SqlSession): Promise<Head> {
    const head = await this.#catalog.head(session);
    if (this.#isVerified(head)) return head;
    // Format 1 has no schema mark, so its models are compared each time.
    const stored = head.schemaMark === undefined && (await this.#catalog.schemas(session)).versions;
    if (JSON.stringify(stored) === JSON.stringify(this.#binding.versions)) return head;
    throw new ModelsMoved();
  }

  /** The latest commit, if one statement shows that it is `base` and that nothing else is new. */
  async latestIfAt(session: SqlSession, base: kit.Base): Promise<kit.Base | undefined> {
    if (this.#looksWithNews > 2) return undefined;
    const head = await this.#catalog.headInKnownFormat(session);
    if (!this.#isVerified(head) || !kit.isLatest(base, head)) return undefined;
    this.#looksWithNews = 0;
    return head;
  }

  #isVerified({ schemaMark }: Head): boolean {
    return schemaMark !== undefined && schemaMark === this.#binding.schemaMark;
  }

  async load(session: SqlSession): Promise<StoredState> {
    const { revision, mark, lastOrder } = await this.head(session);
    const rows = new Map<string, Row[]>();
    const { projection } = this.#binding;
    const advance = kit.meter('instances loaded');
    for (const { model, reader } of this.#tables.all()) {
      if (projection?.knows(model.name) === false) continue;
      const loaded = await reader.rows(session);
      rows.set(model.name, loaded);
      advance(loaded.length);
    }
    return { revision, mark, lastOrder, rows: projection?.rowsDown(rows) ?? rows };
  }

  select(session: SqlSession, request: SelectRequest): Promise<Selected | 'lost' | 'pruned'> {
    return this.#selector.select(session, request, () => this.head(session));
  }

  /** Stores those of a group that nothing since their parent stands in the way of. */
  async commit(session: SqlSession, pending: PendingGroup): Promise<Answers> {
    const { written } = pending;
    if (written && (await this.hasLanded(session, written))) return written;
    if (this.#projected && pending.requests[0]?.merges) throw kit.outdatedForBranches();
    if (this.#projected) return this.#projected.commit(session, pending, await this.head(session));
    return this.#writer.commit(session, pending, () => this.head(session));
  }

  /** Whether a group was stored, when the connection was lost before it could say. */
  hasLanded(session: SqlSession, written: Answers): Promise<boolean> {
    return this.#writer.hasLanded(session, written);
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
    const changes = await this.#news.changes(session, head, from, revision);
    return { revision, changes: this.#binding.projection?.changesDown(changes) ?? changes };
  }

  async since(
    session: SqlSession,
    base: kit.Base,
    to?: number,
    most?: number,
  ): Promise<kit.News | 'lost' | 'pruned'> {
    const reading = this.head(session);
    const findSpan = this.#news.from(session, base, most);
    const head = await reading;
    const span = await findSpan(head, to ?? head.revision);
    if (typeof span !== 'object') return span;
    this.#looksWithNews = span.isEmpty ? 0 : this.#looksWithNews + 1;
    const news = await this.#news.lastly(session, span);
    return this.#binding.projection?.newsDown(news) ?? news;
  }

  async prune(session: SqlSession, before: number): Promise<void> {
    const head = await this.head(session);
    const horizon = Math.min(Math.ceil(before) - 1, head.revision);
    if (horizon <= head.horizon) return;
    await kit.runWork(kit.anchorAt(this.#branchTables(session), horizon));
    await this.#log.forgetUpTo(session, horizon);
  }

  /** Whether it has the tables of branches. */
  get hasBranches(): boolean {
    return this.#binding.hasBranches;
  }

  /** Runs work on the branches for a stage. */
  async onBranches<T>(
    session: SqlSession,
    work: (tables: kit.BranchTables) => kit.Work<T>,
  ): Promise<T> {
    await this.head(session);
    if (this.#binding.projection) throw kit.outdatedForBranches();
    return kit.runWork(work(this.#branchTables(session)));
  }

  async #tendBranches(session: SqlSession, { request, commit }: kit.Admitted): Promise<boolean> {
    const { merges, erases: keys = [], changes } = request;
    const tables = this.#branchTables(session);
    if (merges) return kit.runWork(kit.closeMerged(tables, merges));
    const erasure = { schema: this.#binding.schema, commit, changes, keys };
    await kit.runWork(await kit.runWork(kit.planErasure(tables, erasure)));
    return true;
  }

  #branchTables(session: SqlSession): SqlBranchTables {
    const [statements, log] = [this.#statements, this.#log];
    const main = mainLine(session, this.#catalog, log, this.#tables);
    return new SqlBranchTables({ session, statements, log, main, hasBranches: this.hasBranches });
  }
}
