import type { Base, Commit, History, LogQuery, News, Rewrite } from './back-repo.js';
import type { MainLine } from './branches/tables.js';
import type { ChangeSet, InstanceKey, InstanceRecord } from './change-set.js';
import { type IdsByModel, withoutErased } from './erasing.js';
import { type HistoryBounds, isSpanKept, whyNoNews } from './history-bounds.js';
import { newMark } from './mark.js';
import type { Lineage } from './migrations/lineage.js';
import { Queue } from './queue.js';
import { type ReverseDelta, touchedIds } from './reverse-delta.js';
import { changesOfSpan, newsOfSpan } from './spans.js';

/** A commit and what undoes it. */
export interface MemoryEntry {
  readonly commit: Commit;
  readonly mark: string;
  readonly deltas: readonly ReverseDelta[];
}

/** Whoever holds the committed instances, from which a log works back. */
export interface Present {
  /** The revision that they are at. Later entries are not read. */
  readonly revision: number;
  recordOf(model: string, id: string): InstanceRecord | undefined;
}

/** A history in memory. It keeps what undoes each commit, and no instances. */
export class MemoryLog {
  /** The commits after `horizon`, oldest first. */
  #entries: MemoryEntry[] = [];
  #horizon = 0;
  #horizonMark: string | undefined;
  #barrier = 0;
  #rewrites: readonly Rewrite[] = [];
  /** What each commit has erased, pruned ones too. */
  #erasures: (InstanceKey & { readonly revision: number })[] = [];
  /** By model, the revisions that touched each id, oldest first. Built when `log` first asks. */
  readonly #touches = new Map<string, Map<string, number[]>>();
  readonly #subscribers = new Set<{ readonly notify: () => void }>();
  readonly #locks = new Queue();

  /** Called before the commits up to a revision are forgotten. */
  beforePrune: ((horizon: number) => void) | undefined;

  constructor(private readonly present: Present) {}

  readonly line: Omit<MainLine, 'referrers'> = {
    head: () => ({ ...this.head, ...this.#bounds }),
    markAt: (revision) => this.#markAt(revision),
    deltasAfter: (revision) =>
      this.#between(revision, this.present.revision).map(({ deltas }) => deltas),
    records: (keys) => keys.flatMap(({ model, id }) => this.present.recordOf(model, id) ?? []),
  };

  readonly history: History = {
    log: async (query) => this.#log(query),
    diff: async (from, to = this.present.revision) => {
      if (!isSpanKept(from, to, this.#bounds)) return 'pruned';
      return { revision: to, changes: this.#net(from, to, changesOfSpan) };
    },
    since: async (base, to, most) => this.since(base, to, most),
    erased: async (from, to) =>
      this.#erasures
        .filter(({ revision }) => revision > from && revision <= to)
        .map(({ model, id }) => ({ model, id })),
    breaks: async () => ({
      horizon: this.#horizon,
      barrier: this.#barrier,
      rewrites: this.#rewrites,
    }),
    prune: async (before) => {
      const count = Math.min(before - 1, this.present.revision) - this.#horizon;
      this.beforePrune?.(this.#horizon + count);
      const dropped = this.#entries.splice(0, count);
      this.#horizon += dropped.length;
      this.#horizonMark = dropped.at(-1)?.mark ?? this.#horizonMark;
      this.#touches.clear();
    },
  };

  /** The commit that the present is at. */
  get head(): Base {
    return this.marked(this.present);
  }

  since(base: Base, to = this.present.revision, most?: number): News | 'lost' | 'pruned' {
    const from = base.revision;
    const reason = this.#whyNoNews(base, most);
    if (reason || !isSpanKept(from, to, this.#bounds)) return reason ?? 'pruned';
    const steps = from === to ? [] : [this.#net(from, to, newsOfSpan)];
    return { revision: to, mark: this.#markAt(to), steps };
  }

  /** The net change from a base to the present. */
  changesSince(base: Base, most: number): ChangeSet | 'lost' | 'pruned' {
    const { revision } = this.present;
    return this.#whyNoNews(base, most) ?? this.#net(base.revision, revision, changesOfSpan);
  }

  /** A base with its mark, which it may have been given without. */
  marked({ revision }: Base): Base {
    return { revision, mark: this.#markAt(revision) };
  }

  /** Logs a commit, in the place of any that the present never reached, and gives its mark. */
  append(commit: Commit, deltas: readonly ReverseDelta[]): string {
    const mark = newMark();
    if (this.#entries.splice(commit.revision - 1 - this.#horizon).length > 0) this.#touches.clear();
    this.#entries.push({ commit, mark, deltas });
    for (const delta of deltas) {
      const touches = this.#touches.get(delta.model);
      if (touches) noteTouches(touches, delta, commit.revision);
      for (const id of delta.erased ?? [])
        this.#erasures.push({ model: delta.model, id, revision: commit.revision });
    }
    for (const { notify } of this.#subscribers) queueMicrotask(notify);
    return mark;
  }

  /** Takes some instances out of every entry. */
  scrub(erased: IdsByModel): void {
    this.#entries = this.#entries.map((entry) => {
      const deltas = withoutErased(entry.deltas, erased);
      return deltas === entry.deltas ? entry : { ...entry, deltas };
    });
    this.#touches.clear();
  }

  /** Puts the entries under later models. `commit` marks a migration that they cannot be read across. */
  migrate(lineage: Lineage, commit: Commit | undefined, rewrite?: Rewrite): void {
    const barrier = commit?.revision ?? this.#barrier;
    this.#entries = this.#entries.map((entry) => ({
      ...entry,
      deltas: entry.deltas.flatMap((delta) => {
        if (entry.commit.revision > barrier) return lineage.upgrade(delta);
        // Behind a migration only the ids are ever read, by `log`.
        const model = lineage.nameOf(delta.model);
        return model ? { ...delta, model } : [];
      }),
    }));
    this.#erasures = this.#erasures.flatMap((one) => {
      const model = lineage.nameOf(one.model);
      return model ? { ...one, model } : [];
    });
    this.#barrier = barrier;
    if (rewrite) this.#rewrites = [...this.#rewrites, rewrite];
    this.#touches.clear();
    if (commit) this.append(commit, []);
  }

  subscribe(notify: () => void): () => void {
    const subscriber = { notify };
    this.#subscribers.add(subscriber);
    return () => void this.#subscribers.delete(subscriber);
  }

  lock<T>(work: () => Promise<T>): Promise<T> {
    return this.#locks.run(work);
  }

  get #bounds(): HistoryBounds {
    return { revision: this.present.revision, horizon: this.#horizon, barrier: this.#barrier };
  }

  #whyNoNews(base: Base, most: number | undefined): 'lost' | 'pruned' | undefined {
    const reason = whyNoNews(base, this.#markAt(base.revision), this.#bounds);
    if (reason || most === undefined) return reason;
    let room = most;
    for (const { commit } of this.#between(base.revision, base.revision + most + 1))
      room -= commit.counts.added + commit.counts.updated + commit.counts.removed;
    return room < 0 ? 'pruned' : undefined;
  }

  #between(from: number, to: number): MemoryEntry[] {
    return this.#entries.slice(Math.max(0, from - this.#horizon), Math.max(0, to - this.#horizon));
  }

  #markAt(revision: number): string | undefined {
    if (revision === this.#horizon) return this.#horizonMark;
    return this.#entries[revision - 1 - this.#horizon]?.mark;
  }

  #net(from: number, to: number, netOf: typeof changesOfSpan): ChangeSet {
    const { present } = this;
    const span = this.#between(from, to).flatMap(({ deltas }) => deltas);
    const later = this.#between(to, present.revision).flatMap(({ deltas }) => deltas);
    const latest = [...touchedIds(span)].flatMap(([model, ids]) =>
      [...ids].flatMap((id) => present.recordOf(model, id) ?? []),
    );
    return netOf(span, later, latest);
  }

  #log({ instance, before = Infinity, limit = Infinity }: LogQuery): Commit[] {
    const end = Math.min(before - 1, this.present.revision);
    if (!instance) {
      return this.#between(end - limit, end)
        .map(({ commit }) => commit)
        .reverse();
    }
    const { model, id } = instance;
    let touches = this.#touches.get(model);
    if (!touches) {
      touches = new Map();
      for (const { commit, deltas } of this.#entries) {
        const delta = deltas.find((each) => each.model === model);
        if (delta) noteTouches(touches, delta, commit.revision);
      }
      this.#touches.set(model, touches);
    }
    return (touches.get(id) ?? [])
      .filter((revision) => revision <= end)
      .reverse()
      .slice(0, limit)
      .map((revision) => (this.#entries[revision - 1 - this.#horizon] as MemoryEntry).commit);
  }
}

function noteTouches(touches: Map<string, number[]>, delta: ReverseDelta, revision: number): void {
  for (const id of touchedIds([delta]).get(delta.model) ?? []) {
    if (!touches.get(id)?.push(revision)) touches.set(id, [revision]);
  }
}
