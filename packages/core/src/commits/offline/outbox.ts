import { collectUnseenEdits } from '../../objects/nested/handed-out.js';
import type { Base, Commit } from '../../records/back-repo.js';
import type { InstanceKey } from '../../records/change-set.js';
import type { Disk } from '../../records/disk.js';
import { newId } from '../../schema/ids.js';
import { type Delta, type Place, placeKey } from '../../state/delta.js';
import type { Recorder } from '../../state/journal.js';
import { Signals } from '../../state/signals.js';
import type { Store } from '../../state/store.js';
import { acknowledge, amended, includingUnchanged } from '../acknowledging.js';
import type { Backlog, Link } from '../backlog.js';
import { deltasOfEdits } from '../history/edit-deltas.js';
import { toChangeSet } from '../merging/deltas.js';
import { allDeltas, deltaOf } from '../merging/status.js';
import type { CommitDetails } from '../options.js';
import { buildOf, isLater, noteBuild } from './builds.js';
import { eraseFromLedger } from './erasing.js';
import { Landings } from './landings.js';
import { Ledger } from './ledger.js';
import {
  append,
  keyOf,
  lastPlace,
  narrowed,
  type Operation,
  operationsIn,
  revise,
} from './operations.js';
import { expectingStored, following } from './rebasing.js';
import { refusalsAmong } from './refusals.js';
import { followRenames } from './renaming.js';
import { lackedBy, placesIn, rehearse, stageOutcome } from './replaying.js';
import { Rewrites } from './rewrites.js';
import { Sender } from './sender.js';

// With an outbox, the uncommitted edits of a stage are a list of operations, and the staged rows are
// the committed ones with that list applied. The list is in a ledger, which other tabs may share.
//
// An operation is waiting, sent or landed. Batches are taken from the front of the list, and a batch's
// commit has the id of its last operation, so the log alone shows how far the list has been stored.
// A landed operation counts as an edit until the stage has reached its commit.

/** The entry with the latest revision up to which landed operations have been deleted. */
const CLEARED_TO = 'cleared to';

const isSame = (a: readonly Operation[], b: readonly Operation[]): boolean =>
  a.length === b.length &&
  a.every(({ id, edition }, at) => id === b[at]?.id && edition === b[at].edition);

/** Keeps a stage's uncommitted edits as operations, until each is stored or taken off. */
export class Outbox implements Backlog {
  readonly ledger: Ledger;
  readonly landings: Landings;
  readonly rewrites: Rewrites;
  readonly sender: Sender;
  /** Fires, with the outbox as its key, whenever the ledger has changed. */
  readonly signals = new Signals();
  readonly user: string;
  readonly build: string;
  readonly #store: Store;
  /** The operations that the staged rows show, and those of them that could not be applied. */
  #shown: readonly Operation[] = [];
  #skipped: readonly Operation[] = [];
  readonly #fetched = new Set<string>();
  /** The instances whose edits the current operation has discarded or decided on. */
  #reworked: Place[] | undefined;
  #isStarted = false;
  #listed: { entries: Ledger['entries']; operations: readonly Operation[] } | undefined;

  constructor(
    readonly link: Link,
    private readonly disk: Disk | undefined,
  ) {
    this.#store = link.upstream.root;
    this.build = buildOf(this.#store.models);
    this.user = link.remote.backRepo.user ?? '';
    this.ledger = new Ledger(disk, {
      changed: () => this.align(),
      failed: (error) => {
        this.#store.dispatcher.emitter.emit('error', error);
        this.announce();
      },
    });
    this.landings = new Landings(this);
    this.rewrites = new Rewrites(link);
    this.sender = new Sender(this);
  }

  /** This user's operations, in order. */
  get operations(): readonly Operation[] {
    const { entries } = this.ledger;
    if (this.#listed?.entries !== entries)
      this.#listed = {
        entries,
        operations: operationsIn(entries).filter(({ user }) => user === this.user),
      };
    return this.#listed.operations;
  }

  /** Those that are not known to be stored. */
  get waiting(): Operation[] {
    return this.operations.filter(({ landed }) => landed === undefined);
  }

  /** Whether the ledger knows of a commit that the stage has not reached. */
  get isBehind(): boolean {
    const { revision } = this.#store;
    return (
      this.#clearedTo > revision ||
      this.operations.some((one) => Math.max(one.revision, one.landed ?? 0) > revision)
    );
  }

  /** Whether an operation was made by a build with later models, which this one must leave alone. */
  isBeyond({ build }: Pick<Operation, 'build'>): boolean {
    return isLater(this.ledger.entries, build, this.build);
  }

  /** Makes this build the ledger's latest. */
  noteBuild(): void {
    this.ledger.amend((entries) => {
      const edits = [...operationsIn(entries), ...refusalsAmong(entries)];
      noteBuild(
        entries,
        this.#store.models,
        edits.map(({ build }) => build),
      );
      followRenames(entries, this.build);
    });
  }

  /** A tab on earlier models may have kept edits since this one opened. */
  followRenames(): void {
    if (this.waiting.some(({ build }) => build !== this.build))
      this.ledger.amend((entries) => followRenames(entries, this.build));
  }

  /** Takes over the stage's edits, and shows those in the ledger. */
  start(): void {
    const { journal } = this.#store;
    collectUnseenEdits(this.#store);
    this.#add(allDeltas(this.#store));
    journal.recorders.add(this.#record);
    journal.keepers.add(() => this.places());
    journal.onRework = (places) => this.#rework(places);
    this.link.remote.backlog = this;
    this.#isStarted = true;
    this.align();
  }

  places(): Place[] {
    return placesIn(this.#store, this.#shown);
  }

  commit(details: CommitDetails, only: readonly Place[] | undefined): Promise<Commit | null> {
    return this.sender.commit(details, only);
  }

  async kept(): Promise<void> {
    collectUnseenEdits(this.#store);
    await this.ledger.write();
    if (!this.ledger.isWritten && this.ledger.failure !== undefined) throw this.ledger.failure;
  }

  async learn(to: Base, known: readonly Commit[], reloaded?: 'lost' | 'pruned'): Promise<void> {
    if (reloaded) this.rewrites.leapTo(to.revision);
    try {
      await this.landings.learn(to, known, reloaded);
    } catch (error) {
      // The stage stays where it is.
      this.link.upstream.part?.moved([]);
      throw error;
    }
  }

  merge(to: Base, rows: readonly Delta[], mergeRows: (rows: readonly Delta[]) => void): void {
    const store = this.#store;
    const kept = new Set(this.#wantedAt(to.revision).map(({ id }) => id));
    const landed = this.#shown.filter(({ id }) => !kept.has(id));
    const { deltas } = rehearse(this.link.upstream, landed, store.revision);
    acknowledge(deltas);
    // Past our commit, what differs from the rows that were sent may be another writer's edit.
    const last = new Set(
      this.operations.flatMap((one) => (one.landed === to.revision ? one.id : [])),
    );
    if (deltas.length > 0 && landed.every(({ id }) => last.has(id))) {
      mergeRows(amended(store, deltas, rows.slice()));
      const expecting = expectingStored(deltas, rows);
      const stale = this.waiting.filter((one) => expecting(one) !== one);
      if (stale.length > 0) this.ledger.amend((entries) => revise(entries, stale, expecting));
    } else mergeRows(includingUnchanged(rows.slice(), deltas));
    const wanted = this.#wantedAt(to.revision);
    const wasAhead = wanted.some(({ revision }) => revision > store.revision);
    if (wasAhead || this.#skipped.length > 0 || !isSame(wanted, this.#shown))
      this.#show(wanted, to.revision);
    if (!this.disk) this.clearLanded(to.revision);
    this.announce();
  }

  forget(keys: readonly InstanceKey[]): void {
    eraseFromLedger(this, keys);
  }

  /** Makes the staged rows show what the ledger has. */
  align(): void {
    const store = this.#store;
    if (!this.#isStarted || store.journal.sealed) return;
    collectUnseenEdits(store);
    const wanted = this.#wantedAt(store.revision);
    if (isSame(wanted, this.#shown)) this.announce();
    else this.#restage();
  }

  /** Deletes the operations that were stored by a revision, once no stage can open before it. */
  clearLanded(revision: number): void {
    const done = this.operations.filter(({ landed = Infinity }) => landed <= revision);
    if (done.length === 0) return;
    const last = done.reduce((most, { landed = 0 }) => Math.max(most, landed), 0);
    this.ledger.amend((entries) => {
      revise(entries, done, () => undefined);
      entries.set(CLEARED_TO, Math.max(last, Number(entries.get(CLEARED_TO) ?? 0)));
    });
  }

  /** Storage has been put back to before some commits that the ledger speaks of. */
  rewind(revision: number): void {
    const { operations } = this;
    this.ledger.amend((entries) => {
      entries.delete(CLEARED_TO);
      revise(entries, operations, (one) =>
        one.landed === undefined
          ? { ...one, revision: Math.min(one.revision, revision) }
          : undefined,
      );
    });
  }

  announce(): void {
    const { dispatcher, journal } = this.#store;
    this.signals.fire(this, dispatcher);
    if (!journal.inOperation) dispatcher.flush();
  }

  get #clearedTo(): number {
    return Number(this.ledger.entries.get(CLEARED_TO) ?? 0);
  }

  #wantedAt(revision: number): Operation[] {
    const { operations } = this;
    const listed = new Set(operations.map(({ id }) => id));
    // One that has left the ledger may have been stored in a commit that the stage has not reached.
    const gone = revision < this.#clearedTo ? this.#shown.filter(({ id }) => !listed.has(id)) : [];
    const edits = operations.filter(
      (one) => (one.landed ?? Infinity) > revision && !this.isBeyond(one),
    );
    return [...gone, ...edits];
  }

  #restage(): void {
    const { journal, revision } = this.#store;
    journal.run(() => {
      this.#show(this.#wantedAt(revision), revision);
      this.announce();
    }, 'remote');
  }

  #show(operations: readonly Operation[], revision: number): void {
    const outcome = rehearse(this.link.upstream, operations, revision);
    stageOutcome(this.#store, outcome);
    [this.#shown, this.#skipped] = [operations, outcome.skipped];
    this.#fetchFor(outcome.skipped.filter(({ id }) => !this.#fetched.has(id)));
  }

  /** Another tab may have edited rows that this one has not loaded. */
  #fetchFor(operations: readonly Operation[]): void {
    const lacked = lackedBy(this.#store, operations);
    if (lacked.length === 0) return;
    for (const { id } of operations) this.#fetched.add(id);
    Promise.resolve()
      .then(() => this.link.upstream.part?.holding(lacked, () => this.#restage()))
      .catch(() => this.#fetched.clear());
  }

  readonly #record: Recorder = (edits, origin, isReaction) => {
    // What a removal goes on to take along follows from the removal wherever that is applied.
    if (this.#store.journal.cause && !isReaction) return;
    if (origin === 'local' || origin === 'undo') this.#add(deltasOfEdits(edits));
    else
      for (const { table, cell } of edits) if (table) this.#reworked?.push({ table, id: cell.id });
  };

  #add(deltas: readonly Delta[]): void {
    if (deltas.length === 0) return;
    const operation = {
      id: newId(),
      changes: toChangeSet(deltas),
      edition: 0,
      revision: this.#store.revision,
      lastOrder: this.#store.lastCommittedOrder,
      user: this.user,
      build: this.build,
      isOpen: deltas.some(({ row }) => !row) && this.link.upstream.part?.isRemoving,
    };
    const known = lastPlace(this.ledger.entries);
    this.ledger.amend((entries) => {
      const unseen = (lastPlace(entries) > known ? operationsIn(entries) : []).filter(
        ({ place, user }) => place > known && user === this.user,
      );
      append(entries, { ...operation, changes: following(this.#store, operation.changes, unseen) });
    });
    this.#shown = [...this.#shown, { place: Infinity, ...operation }];
    this.signals.fire(this, this.#store.dispatcher);
  }

  #rework(places: readonly Place[] | undefined): void {
    const { journal, dispatcher } = this.#store;
    const before = this.#reworked;
    this.#reworked = [...(before ?? []), ...(places ?? this.places())];
    journal.onRollback(() => {
      this.#reworked = before;
    });
    dispatcher.schedule(this.#restate);
  }

  /** Puts what is now staged for the reworked instances in the place of all operations on them. */
  readonly #restate = (): void => {
    const places = new Map(
      this.#reworked?.map((one) => [keyOf({ model: one.table.model.name, id: one.id }), one]),
    );
    this.#reworked = undefined;
    const { waiting } = this;
    const others = (one: Operation): Operation | undefined =>
      narrowed(one, (key) => !places.has(keyOf(key)));
    const touched = waiting.filter((one) => others(one) !== one && !this.isBeyond(one));
    if (touched.length === 0) return;
    const stored = this.#shown.filter(({ id }) => !waiting.some((one) => one.id === id));
    const isStored = new Set(
      placesIn(this.#store, stored).map(({ table, id }) => placeKey(table, id)),
    );
    this.ledger.amend((entries) => revise(entries, touched, others));
    const rest = [...places.values()].filter(({ table, id }) => !isStored.has(placeKey(table, id)));
    this.#add(rest.flatMap(({ table, id }) => deltaOf(table, id) ?? []));
    this.#restage();
  };
}
