import { brand } from '../schema/brand.js';
import { SchemaError } from '../schema/errors.js';
import type { ModelDescription } from '../schema/fields/description.js';
import type { Json } from '../schema/json.js';
import type {
  BackRepo,
  Commit,
  CommitRequest,
  CommitResult,
  History,
  LogQuery,
  OpenContext,
  StoredState,
} from './back-repo.js';
import { type ChangeSet, changesByModel, lastOrderAfter, type ModelChanges } from './change-set.js';
import { type HistoryBounds, isLatest, isSpanKept, whyNoNews } from './history-bounds.js';
import { newMark } from './mark.js';
import { packedDelta, type ReverseDelta, touchedIds } from './reverse-delta.js';
import { type Row, recordOfRow, rowOfRecord } from './row.js';
import { changesOfSpan, newsOfSpan } from './spans.js';

/** The committed instances of one model. */
export interface MemoryTable {
  readonly model: ModelDescription;
  readonly rows: Map<string, Row>;
  /** The revisions that touched each id, oldest first. Built when `log` first asks for one. */
  touches?: Map<string, number[]>;
}

/** A commit and what undoes it. */
export interface MemoryEntry {
  readonly commit: Commit;
  readonly mark: string;
  readonly deltas: readonly ReverseDelta[];
}

/** A back repo that lasts as long as the process. Stages with the same models can share one. */
export class MemoryBackRepo implements BackRepo {
  static {
    brand(MemoryBackRepo);
  }

  protected tables = new Map<string, MemoryTable>();
  /** The commits after `horizon`, oldest first. */
  protected entries: MemoryEntry[] = [];
  protected barrier = 0;
  #horizon = 0;
  #horizonMark: string | undefined;
  protected lastOrder = 0;
  #lastLock: Promise<unknown> = Promise.resolve();
  readonly #subscribers = new Set<{ readonly notify: () => void }>();

  readonly history: History = {
    log: async (query) => this.#log(query),
    diff: async (from, to = this.revision) => {
      if (!isSpanKept(from, to, this.#bounds)) return 'pruned';
      return { revision: to, changes: this.#net(from, to, changesOfSpan) };
    },
    since: async (base, to = this.revision) => {
      const from = base.revision;
      const reason = whyNoNews(base, this.#markAt(from), this.#bounds);
      if (reason || !isSpanKept(from, to, this.#bounds)) return reason ?? 'pruned';
      const steps = from === to ? [] : [this.#net(from, to, newsOfSpan)];
      return { revision: to, mark: this.#markAt(to), steps };
    },
    prune: async (before) => {
      const dropped = this.entries.splice(0, before - 1 - this.#horizon);
      this.#horizon += dropped.length;
      this.#horizonMark = dropped.at(-1)?.mark ?? this.#horizonMark;
      for (const table of this.tables.values()) table.touches = undefined;
    },
  };

  protected get revision(): number {
    return this.#horizon + this.entries.length;
  }

  async open({ schema }: OpenContext): Promise<void> {
    for (const model of schema) {
      if (!this.tables.has(model.name)) this.tables.set(model.name, { model, rows: new Map() });
    }
  }

  async load(): Promise<StoredState> {
    const rows = new Map<string, Row[]>();
    for (const [name, table] of this.tables) {
      rows.set(
        name,
        Array.from(table.rows.values(), (row) => row.slice() as Row),
      );
    }
    const { revision, lastOrder } = this;
    return { revision, mark: this.#markAt(revision), lastOrder, rows };
  }

  async commit(request: CommitRequest): Promise<CommitResult | 'stale'> {
    const { parent, parentMark, changes, ...details } = request;
    if (
      !isLatest(
        { revision: parent, mark: parentMark },
        { revision: this.revision, mark: this.#markAt(this.revision) },
      )
    )
      return 'stale';
    const commit = { revision: parent + 1, ...details };
    const groups = [...changesByModel(changes)].map(
      ([name, group]) => [this.#table(name), group] as const,
    );
    const deltas = groups.map(([table, group]) => {
      write(table, group);
      const delta = packedDelta(table.model.name, group);
      if (table.touches) noteTouches(table.touches, delta, commit.revision);
      return delta;
    });
    const mark = newMark();
    this.entries.push({ commit, mark, deltas });
    this.lastOrder = lastOrderAfter(this.lastOrder, changes);
    for (const { notify } of this.#subscribers) queueMicrotask(notify);
    return { commit, mark };
  }

  async close(): Promise<void> {}

  subscribe(notify: () => void): () => void {
    const subscriber = { notify };
    this.#subscribers.add(subscriber);
    return () => void this.#subscribers.delete(subscriber);
  }

  lock<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#lastLock.then(work);
    this.#lastLock = result.catch(() => undefined);
    return result;
  }

  #table(name: string): MemoryTable {
    const table = this.tables.get(name);
    if (table) return table;
    throw new SchemaError(`The back repo has no model ${name}. Open it with that model first.`);
  }

  get #bounds(): HistoryBounds {
    return { revision: this.revision, horizon: this.#horizon, barrier: this.barrier };
  }

  #markAt(revision: number): string | undefined {
    if (revision === this.#horizon) return this.#horizonMark;
    return this.entries[revision - 1 - this.#horizon]?.mark;
  }

  #net(from: number, to: number, netOf: typeof changesOfSpan): ChangeSet {
    const span = this.#deltas(from, to);
    const latest = [...touchedIds(span)].flatMap(([name, ids]) => {
      const { model, rows } = this.#table(name);
      return [...ids].flatMap((id) => {
        const row = rows.get(id);
        return row ? recordOfRow(model, row) : [];
      });
    });
    return netOf(span, this.#deltas(to, this.revision), latest);
  }

  #deltas(from: number, to: number): ReverseDelta[] {
    const entries = this.entries.slice(from - this.#horizon, to - this.#horizon);
    return entries.flatMap(({ deltas }) => deltas);
  }

  #log({ instance, before = Infinity, limit = Infinity }: LogQuery): Commit[] {
    if (!instance) {
      const end = Math.max(0, Math.min(before - 1, this.revision) - this.#horizon);
      const entries = this.entries.slice(Math.max(0, end - limit), end);
      return entries.map(({ commit }) => commit).reverse();
    }
    const table = this.#table(instance.model);
    if (!table.touches) {
      table.touches = new Map();
      for (const { commit, deltas } of this.entries) {
        const delta = deltas.find(({ model }) => model === instance.model);
        if (delta) noteTouches(table.touches, delta, commit.revision);
      }
    }
    return (table.touches.get(instance.id) ?? [])
      .filter((revision) => revision < before)
      .reverse()
      .slice(0, limit)
      .map((revision) => (this.entries[revision - 1 - this.#horizon] as MemoryEntry).commit);
  }
}

function write({ model, rows }: MemoryTable, { added, updated, removed }: ModelChanges): void {
  for (const { id } of removed) rows.delete(id);
  for (const record of added) rows.set(record.id, rowOfRecord(model, record));
  for (const { id, fields, order } of updated) {
    const row = rows.get(id) as Row;
    if (order) row[1] = order.newValue;
    model.fields.forEach(({ name }, at) => {
      if (Object.hasOwn(fields, name)) row[at + 2] = fields[name]?.newValue as Json;
    });
  }
}

function noteTouches(touches: Map<string, number[]>, delta: ReverseDelta, revision: number): void {
  for (const id of touchedIds([delta]).get(delta.model) ?? []) {
    const revisions = touches.get(id);
    if (revisions) revisions.push(revision);
    else touches.set(id, [revision]);
  }
}
