import {
  BackRepoError,
  type CommitRequest,
  type InstanceRecord,
  type Json,
  backRepoKit as kit,
  type ModelDescription,
  type Row,
} from '@stagekit/core';
import type { CommitLog, LogEntry } from './commit-log.js';
import type { SqlSession } from './driver.js';
import type { ModelTables } from './model-tables.js';
import { type Ahead, readAhead } from './read-ahead.js';
import type { ModelWrite } from './row-writer.js';
import type { IntegrityGuard } from './selecting/integrity-guard.js';

/** One commit's changes to one model, and the log entry that their reverse delta goes in. */
interface Part extends ModelWrite {
  readonly entry: LogEntry;
}

/** By model, the last revision that touched each instance. */
type PreviousRevisions = ReadonlyMap<string, Ahead<Map<string, number>>>;

/**
 * Stores commits as the revisions after the head, each with its own log entry. They share one
 * statement for each table and set of columns, and one for the log, up to the size of a batch.
 *
 * - The session is a `write` transaction in which the head was read, so nothing can come in between.
 * - No two of the commits touch one instance. That is why their statements can be merged, and why
 *   an instance's previous revision is the one that its row has now.
 * - A failure may leave some of them written, so the caller rolls all of them back.
 */
export class CommitWriter {
  readonly #tables: ModelTables;
  readonly #log: CommitLog;
  readonly #guard: IntegrityGuard | undefined;

  constructor(tables: ModelTables, log: CommitLog, guard: IntegrityGuard | undefined) {
    this.#guard = guard;
    this.#tables = tables;
    this.#log = log;
  }

  /** What `write` needs to know of the rows that these requests update or remove. */
  previousRevisions(session: SqlSession, requests: readonly CommitRequest[]): PreviousRevisions {
    const idsByModel = new Map<string, string[]>();
    for (const request of requests) {
      const { updated, removed } = request.rowChanges ?? request.changes;
      for (const { model, id } of updated) append(idsByModel, model, id);
      for (const { model, id } of removed) append(idsByModel, model, id);
    }
    const revisions = new Map<string, Ahead<Map<string, number>>>();
    for (const [model, ids] of idsByModel) {
      const read = async (): Promise<Map<string, number>> =>
        this.#tables.of(model).reader.revisions(session, ids);
      revisions.set(model, readAhead(session, read));
    }
    return revisions;
  }

  /** Gives the mark of each commit, in their order. */
  async write(
    session: SqlSession,
    commits: readonly kit.Admitted[],
    revisions: PreviousRevisions,
  ): Promise<string[]> {
    if (this.#guard) await this.#guard.check(session, commits);
    const entries: LogEntry[] = [];
    const partsByModel = new Map<string, Part[]>();
    for (const { request, commit, lastOrder } of commits) {
      const { revision } = commit;
      const { added, updated, removed } = request.rowChanges ?? this.#rowChangesOf(request);
      const othersByModel = kit.changesByModel({ added: [], updated, removed });
      const entry: LogEntry = { commit, mark: kit.newMark(), lastOrder, deltas: [] };
      entries.push(entry);
      for (const [model, rows] of added) {
        const { updated, removed } = othersByModel.get(model) ?? { updated: [], removed: [] };
        append(partsByModel, model, { entry, revision, added: rows, updated, removed });
      }
      for (const [model, { updated, removed }] of othersByModel) {
        if (added.has(model)) continue;
        append(partsByModel, model, { entry, revision, added: [], updated, removed });
      }
    }

    for (const [model, parts] of partsByModel) {
      const previous = (await revisions.get(model)?.()) ?? new Map<string, number>();
      requireRows(model, parts, previous);
      await this.#tables.of(model).writer.write(session, parts);
      for (const { entry, added, updated, removed } of parts) {
        const delta = kit.packedDelta(model, { added: [], updated, removed }, previous);
        for (const row of added) delta.added.push(row[0]);
        entry.deltas.push(delta);
      }
    }
    for (const [at, { request, commit }] of commits.entries()) {
      if (!request.erases) continue;
      const [entry, erased] = [entries[at] as LogEntry, kit.idsByModel(request.erases)];
      entry.deltas = kit.erasureDeltas(entry.deltas, erased);
      await this.#log.erasures.scrub(session, erased, commit.revision);
    }
    await this.#log.append(session, entries);
    return entries.map(({ mark }) => mark);
  }

  /** For a request that offers only `changes`. */
  #rowChangesOf({ changes }: CommitRequest): NonNullable<CommitRequest['rowChanges']> {
    const added = new Map<string, Row[]>();
    for (const record of changes.added) {
      append(added, record.model, rowOf(this.#tables.of(record.model).model, record));
    }
    return { added, updated: changes.updated, removed: changes.removed };
  }
}

function rowOf({ fields }: ModelDescription, { id, order, values }: InstanceRecord): Row {
  return [id, order, ...fields.map(({ name }) => values[name] as Json)];
}

function append<T>(lists: Map<string, T[]>, key: string, item: T): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

function requireRows(model: string, parts: readonly Part[], found: Map<string, number>): void {
  for (const { updated, removed } of parts) {
    for (const { id } of updated) if (!found.has(id)) throw vanished(model, id);
    for (const { id } of removed) if (!found.has(id)) throw vanished(model, id);
  }
}

function vanished(model: string, id: string): BackRepoError {
  return new BackRepoError(
    `${model} ${JSON.stringify(id)} was deleted with SQL rather than through a stage, so nothing was stored. ` +
      'Open the stage again to see what the database holds.',
  );
}
