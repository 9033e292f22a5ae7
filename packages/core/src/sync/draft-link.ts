import type { Commit, History } from '../back-repo/back-repo.js';
import type { OnConflict } from '../changes/clash.js';
import type { Delta } from '../changes/deltas.js';
import { discardAll, discardParts } from '../changes/discard.js';
import { merge, type Policy } from '../changes/merge.js';
import { selectDeltas, verifyDeltas } from '../changes/prepare.js';
import type { Place } from '../changes/repair.js';
import { collectLent, releaseLent } from '../changes/status.js';
import { misuse } from '../errors.js';
import type { Origin } from '../events/event-types.js';
import type { Json } from '../json.js';
import { ORDER } from '../model/cell.js';
import type { Stage } from '../stage/stage.js';
import { settle } from '../store/committed.js';
import { Parent } from '../store/parent.js';
import { Store } from '../store/store.js';
import { write, writeRow } from '../store/writes.js';
import { Hooks } from './hooks.js';
import type { Link } from './link.js';
import type { CommitDetails } from './options.js';
import { describeCommit } from './request.js';

/** A private stage over another's staged or committed state. By itself it commits nowhere. */
export class DraftLink implements Link {
  readonly store: Store;
  readonly hooks: Hooks;
  readonly history: History | undefined;
  readonly root: Store;
  protected readonly parent: Parent;

  constructor(
    from: Store,
    link: Link,
    view: 'staged' | 'committed',
    private readonly refusal: string,
  ) {
    this.store = new Store(from.models);
    this.store.revision = from.revision;
    this.parent = new Parent(from, this.store, view);
    this.hooks = new Hooks(this.store);
    this.history = link.history;
    this.root = link.root;
  }

  /** Brings the draft's edits on top of the parent's present. */
  rebase(
    which: 'all' | 'seen',
    policy: Policy,
    origin: Origin = 'remote',
    first?: () => void,
  ): void {
    const { store, parent } = this;
    collectLent(store);
    parent.advance(which, (changed) =>
      store.journal.run(() => {
        first?.();
        merge(store, changed, policy, parent.lastOrder);
        store.moveTo(parent.store.revision);
      }, origin),
    );
  }

  commit(
    _stage: Stage,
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
export class ForkLink extends DraftLink {
  constructor(from: Store, link: Link) {
    super(from, link, 'staged', 'A fork has no back repo. Run the transaction on its parent.');
  }

  override async commit(
    stage: Stage,
    details: CommitDetails,
    only: readonly Place[] | undefined,
  ): Promise<Commit | null> {
    const { store } = this;
    const target = this.parent.store;
    store.journal.assertWritable();
    const waiting = details.hooks === false ? undefined : this.hooks.runBefore(stage, store, only);
    if (waiting) await waiting;
    target.journal.assertWritable();
    collectLent(target);
    this.rebase('all', { onConflict: details.onConflict, only });
    const deltas = selectDeltas(store, only);
    verifyDeltas(deltas);
    if (!only) releaseLent(store);
    if (deltas.length === 0) return null;
    const commit = { ...describeCommit(deltas, details), revision: target.revision };
    target.journal.run(() => {
      for (const delta of deltas) writeDelta(target, delta);
    });
    store.journal.run(() => {
      for (const { table, id, row, cell } of deltas) settle(table, id, row, cell);
    });
    await this.hooks.runAfter(commit);
    return commit;
  }

  override async pull(onConflict: OnConflict | undefined): Promise<void> {
    this.store.journal.assertWritable();
    this.rebase('all', { onConflict });
  }

  override async checkout(only: readonly Place[] | undefined): Promise<void> {
    const { store } = this;
    store.journal.assertWritable();
    this.rebase('all', 'defer', 'checkout', () =>
      only ? discardParts(store, only) : discardAll(store),
    );
  }
}

function writeDelta(target: Store, { table, id, before, row }: Delta): void {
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
