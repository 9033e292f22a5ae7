import { collectUnseenEdits, stopComparingOpaque } from '../objects/nested/handed-out.js';
import type { Commit, History } from '../records/back-repo.js';
import type { BranchHead } from '../records/branches/storage.js';
import type { InstanceKey } from '../records/change-set.js';
import { misuse } from '../schema/errors.js';
import type { Json } from '../schema/json.js';
import { ORDER } from '../schema/model-info.js';
import { settle } from '../state/committed.js';
import type { Delta, Place } from '../state/delta.js';
import type { Origin } from '../state/edit.js';
import { Parent } from '../state/parent.js';
import { Store } from '../state/store.js';
import { write, writeRow } from '../state/writes.js';
import { Hooks } from './hooks.js';
import type { OnConflict } from './merging/conflicts.js';
import { discardAll, discardParts } from './merging/discard.js';
import { merge, type Policy } from './merging/merge.js';
import { selectDeltas, verifyDeltas } from './merging/prepare.js';
import type { CommitDetails } from './options.js';
import type { Part } from './parts/part.js';
import { describeCommit } from './request.js';
import type { Front, Upstream } from './upstream.js';

/** A private stage over another's staged or committed state. By itself it commits nowhere. */
export class Draft implements Upstream {
  readonly store: Store;
  readonly hooks: Hooks;
  readonly history: History | undefined;
  readonly root: Store;
  readonly parent: Parent;
  readonly part: Part | undefined;
  /** What must not change under a transaction on it: the instances that it has read, or anything. */
  guards: 'instances' | 'all' | undefined;
  /** Set if a transaction on it is an erasure. It gives the keys, or throws if one is staged again. */
  erases: (() => readonly InstanceKey[]) | undefined;
  /** The branch that a transaction on it merges. */
  merges: BranchHead | undefined;

  constructor(
    from: Store,
    upstream: Upstream,
    side: 'staged' | 'committed',
    private readonly refusal: string,
  ) {
    this.store = new Store(from.models);
    this.store.moveTo(from.base);
    this.parent = new Parent(from, this.store, side);
    this.hooks = new Hooks(this.store);
    this.history = upstream.history;
    this.root = upstream.root;
    this.part = upstream.part?.forDraft(this.store, from, side);
  }

  /** Brings the draft's edits on top of the parent's present. */
  rebase(
    which: 'all' | 'seen',
    policy: Policy,
    origin: Origin = 'remote',
    first?: (changed: readonly Delta[]) => void,
  ): void {
    const { store, parent } = this;
    collectUnseenEdits(store);
    parent.advance(which, (changed) =>
      store.journal.run(() => {
        first?.(changed);
        const mergeRows = (rows: readonly Delta[]): void =>
          merge(store, rows, policy, parent.lastOrder);
        if (this.part) this.part.follow(changed, mergeRows);
        else mergeRows(changed);
        store.moveTo(parent.store.base);
      }, origin),
    );
  }

  commit(
    _stage: Front,
    _details: CommitDetails,
    _only: readonly Place[] | undefined,
  ): Promise<Commit | null> {
    return this.#refuse();
  }

  pull(_onConflict: OnConflict | undefined): Promise<void> {
    return this.#refuse();
  }

  checkout(_only: readonly Place[] | undefined): Promise<void> {
    return this.#refuse();
  }

  transaction(): Promise<never> {
    return this.#refuse();
  }

  async close(): Promise<void> {
    this.store.journal.sealed ??= 'This draft is closed.';
    this.parent.release();
  }

  #refuse(): Promise<never> {
    return Promise.reject(misuse(this.refusal));
  }
}

/** A draft whose commits become uncommitted changes of its parent. */
export class Fork extends Draft {
  constructor(from: Store, upstream: Upstream) {
    super(from, upstream, 'staged', 'A fork has no back repo. Run the transaction on its parent.');
    this.parent.releaseWhenDropped();
  }

  override async commit(
    stage: Front,
    details: CommitDetails,
    only: readonly Place[] | undefined,
  ): Promise<Commit | null> {
    const { store, part } = this;
    store.journal.assertWritable();
    if (part) await part.finishRemovals();
    const waiting = details.hooks === false ? undefined : this.hooks.runBefore(stage, store, only);
    if (waiting) await waiting;
    const commit = await this.#alongside(() => this.#write(details, only));
    if (commit) await this.hooks.runAfter(commit);
    return commit;
  }

  #write(details: CommitDetails, only: readonly Place[] | undefined): Commit | null {
    const { store } = this;
    const target = this.parent.store;
    target.journal.assertWritable();
    collectUnseenEdits(target);
    this.rebase('all', { onConflict: details.onConflict, only });
    const deltas = selectDeltas(store, only);
    verifyDeltas(deltas);
    this.part?.verify(deltas);
    if (!only) stopComparingOpaque(store);
    if (deltas.length === 0) return null;
    const commit = { ...describeCommit(deltas, details), revision: target.revision };
    target.journal.run(() => {
      for (const delta of deltas) writeDelta(target, delta);
    });
    store.journal.run(() => {
      for (const { table, id, row, cell } of deltas) settle(table, id, row, cell);
    });
    return commit;
  }

  override async pull(onConflict: OnConflict | undefined): Promise<void> {
    this.store.journal.assertWritable();
    await this.#alongside(() => this.rebase('all', { onConflict }));
  }

  override async checkout(only: readonly Place[] | undefined): Promise<void> {
    const { store } = this;
    store.journal.assertWritable();
    await this.#alongside(() =>
      this.rebase('all', 'defer', 'checkout', () =>
        only ? discardParts(store, only) : discardAll(store),
      ),
    );
  }

  #alongside<T>(work: () => T): T | Promise<T> {
    return this.part ? this.part.alongside(work) : work();
  }
}

/** Makes in one store the change that was made in another. */
export function writeDelta(target: Store, { table, id, before, row }: Delta): void {
  const into = target.tableFor(table.model);
  const cell = into.get(id);
  if (!cell || !before || !row) writeRow(into, id, row);
  else {
    for (let slot = ORDER; slot < row.length; slot++) {
      if (before[slot] !== row[slot]) write(target.journal, cell, slot, row[slot] as Json);
    }
    target.lastOrder = Math.max(target.lastOrder, row[ORDER]);
  }
}
