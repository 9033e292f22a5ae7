import {
  type Commit,
  backRepoKit as kit,
  type ModelDescription,
  type OpenContext,
} from '@stagekit/core';
import { sql } from 'kysely';
import type { Catalog } from './catalog.js';
import type { SqlSession } from './driver.js';
import { Erasures } from './erasures.js';
import { PARAMETER, type Statements } from './statements.js';

type CommitRow = [number, string, string, string | null, string | null, number, number, number];

/** What the log keeps of one commit. */
export interface LogEntry {
  readonly commit: Commit;
  readonly mark: string;
  /** The highest order that any instance has had, once it is stored. */
  readonly lastOrder: number;
  deltas: kit.ReverseDelta[];
}

/** An entry as it was read, with its deltas still as text. */
export interface StoredEntry {
  readonly revision: number;
  readonly mark: string;
  readonly version: number;
  readonly deltas: string | null;
}

const DETAILS = sql`revision, id, "time", message, author, added, updated, removed`;

const IS_KEPT = sql`revision > (select horizon from _stagekit_meta)`;

const IS_FEW = sql`(select sum(added + updated + removed) from _stagekit_commits
  where revision > ${PARAMETER} and revision <= ${PARAMETER}) <= ${PARAMETER}`;

/**
 * The commits and their reverse deltas. An instance's history is a chain: its row names the last
 * revision that touched it, and that revision's delta names the one before. So a commit writes no
 * index entry per instance, apart from one for a removal, where there is no row left to start from.
 */
export class CommitLog {
  readonly erasures: Erasures;
  readonly #statements: Statements;
  readonly #catalog: Catalog;
  readonly #versions: readonly (readonly ModelDescription[])[];
  readonly #context: OpenContext | undefined;
  readonly #lineages = new Map<number, kit.Lineage>();

  /** `context` is left out for a build whose models are not the last of `versions`. */
  constructor(
    statements: Statements,
    catalog: Catalog,
    versions: readonly (readonly ModelDescription[])[],
    context: OpenContext | undefined,
  ) {
    this.#statements = statements;
    this.#catalog = catalog;
    this.#versions = versions;
    this.#context = context;
    this.erasures = new Erasures(statements, catalog, (version, model) =>
      this.#lineage(version).nameOf(model),
    );
  }

  /** The version of the schema that new entries are written under. */
  get schemaVersion(): number {
    return this.#versions.length;
  }

  async append(session: SqlSession, entries: readonly LogEntry[]): Promise<void> {
    const removals: unknown[][] = [];
    const rows = entries.map(({ commit, mark, lastOrder, deltas }) => {
      for (const { model, removed } of deltas) {
        for (const [instance] of removed) removals.push([model, instance, commit.revision, null]);
      }
      return [...rowOfCommit(commit), this.schemaVersion, mark, lastOrder, JSON.stringify(deltas)];
    });
    await this.#catalog.insert(session, 'commits', rows);
    if (removals.length > 0) await this.#catalog.insert(session, 'removals', removals);
  }

  /** The commits before a revision, newest first. */
  async list(session: SqlSession, before: number, limit: number): Promise<Commit[]> {
    const text = this.#statements.cached(
      'list',
      () => sql`select ${DETAILS} from _stagekit_commits
        where revision < ${PARAMETER} and ${IS_KEPT} order by revision desc limit ${PARAMETER}`,
    );
    return (await session.rows(text, [before, limit])).map(commitOf);
  }

  /** The commits that touched an instance, newest first, from the last revision of its row. */
  async *follow(
    session: SqlSession,
    model: string,
    id: string,
    last: number | undefined,
  ): AsyncGenerator<Commit> {
    const entry = this.#statements.cached(
      'entry',
      () => sql`select ${DETAILS}, schema_version, deltas from _stagekit_commits
        where revision = ${PARAMETER} and ${IS_KEPT}`,
    );
    let revision = last ?? (await this.#removalBefore(session, model, id, Number.MAX_SAFE_INTEGER));
    while (revision > 0) {
      const [row] = await session.rows(entry, [revision]);
      if (!row) return;
      yield commitOf(row);
      const lineage = this.#lineage(row.at(-2) as number);
      const delta = parse(row.at(-1)).find((part) => lineage.nameOf(part.model) === model);
      const earlier = delta?.updated.concat(delta.removed).find(([other]) => other === id);
      revision = earlier?.[3] ?? (await this.#removalBefore(session, model, id, revision));
    }
  }

  /**
   * The entries from a revision on, oldest first. That revision's own comes without its deltas. If the
   * commits after it make more than `most` changes, the others' deltas are null, and were never read.
   */
  async entries(
    session: SqlSession,
    from: number,
    limit: number,
    most?: number,
  ): Promise<StoredEntry[]> {
    const text = this.#statements.cached(`entries ${this.#catalog.format} ${typeof most}`, () => {
      const deltas = most === undefined ? sql`deltas` : sql`case when ${IS_FEW} then deltas end`;
      return sql`select revision, ${this.#catalog.mark}, schema_version,
        case when revision > ${PARAMETER} then ${deltas} else '[]' end from _stagekit_commits
        where revision >= ${PARAMETER} order by revision limit ${PARAMETER}`;
    });
    const bound = most === undefined ? [] : [from, from + most + 1, most];
    return (await session.rows(text, [from, ...bound, from, limit])).map(
      ([revision, mark, version, deltas]) => ({ revision, mark, version, deltas }) as StoredEntry,
    );
  }

  /** The deltas of an entry, under today's names. */
  deltasOf({ version, deltas }: Pick<StoredEntry, 'version' | 'deltas'>): kit.ReverseDelta[] {
    const lineage = this.#lineage(version);
    // Going back takes away a model that has no instances, and leaves the history readable.
    return parse(deltas).flatMap((delta) =>
      lineage.nameOf(delta.model) ? lineage.upgrade(delta) : [],
    );
  }

  /** Forgets this revision and all before it. Its row stays, emptied, for those who stand on it. */
  async forgetUpTo(session: SqlSession, horizon: number): Promise<void> {
    const statements = [
      sql`delete from _stagekit_commits where revision < ${PARAMETER}`,
      sql`delete from _stagekit_removals where revision <= ${PARAMETER} and erased is null`,
      sql`update _stagekit_commits set message = null, author = null, deltas = '[]'
        where revision = ${PARAMETER}`,
    ];
    for (const one of statements) await session.run(this.#statements.compile(one), [horizon]);
    await this.#catalog.set(session, 'horizon', horizon);
  }

  async #removalBefore(
    session: SqlSession,
    model: string,
    id: string,
    before: number,
  ): Promise<number> {
    const text = this.#statements.cached(
      'removal',
      () => sql`select max(revision) from _stagekit_removals
        where model = ${PARAMETER} and id = ${PARAMETER} and revision < ${PARAMETER}`,
    );
    return Number((await session.rows(text, [model, id, before]))[0]?.[0] ?? 0);
  }

  #lineage(version: number): kit.Lineage {
    let lineage = this.#lineages.get(version);
    if (!lineage) {
      lineage = new kit.Lineage(this.#versions.slice(version - 1), this.#context);
      this.#lineages.set(version, lineage);
    }
    return lineage;
  }
}

function parse(deltas: unknown): kit.ReverseDelta[] {
  return JSON.parse(deltas as string);
}

/** The columns in which a log keeps the details of a commit. */
export function rowOfCommit({ revision, id, time, message, author, counts }: Commit): CommitRow {
  const { added, updated, removed } = counts;
  return [revision, id, time.toISOString(), message, author, added, updated, removed];
}

/** A commit from a row that starts with those. */
export function commitOf(row: unknown[]): Commit {
  const [revision, id, time, message, author, added, updated, removed] = row as CommitRow;
  const counts = { added, updated, removed };
  return { revision, id, time: new Date(time), message, author, counts };
}
