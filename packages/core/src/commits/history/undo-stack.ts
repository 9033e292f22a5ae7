import { collectUnseenEdits } from '../../objects/nested/handed-out.js';
import { type InstanceUpdate, invertChanges, squashChanges } from '../../records/change-set.js';
import { brand } from '../../schema/brand.js';
import { misuse } from '../../schema/errors.js';
import type { Cell } from '../../state/cell.js';
import { type Delta, placeKey } from '../../state/delta.js';
import type { RecordedStep, Recorder } from '../../state/journal.js';
import { ANY_FIELD, Signals } from '../../state/signals.js';
import type { Store } from '../../state/store.js';
import type { Table } from '../../state/table.js';
import { Application } from '../merging/apply.js';
import { toChangeSet } from '../merging/deltas.js';
import { amendSteps, retractSteps } from './amending.js';
import { deltasOfEdits } from './edit-deltas.js';

/** An operation, followed by those that listeners made in answer. */
interface Step extends RecordedStep {
  /** How many operations the stack had heard of by then. */
  readonly time: number;
}

/** Undo and redo for the local edits of a stage. `watch` can follow `canUndo` and `canRedo`. */
export class UndoStack {
  static {
    brand(UndoStack);
  }

  readonly #store: Store;
  readonly #limit: number;
  readonly #signals = new Signals();
  readonly #done: Step[] = [];
  readonly #undone: Step[] = [];
  /** Where the operation that is reversing a step files its own effect. */
  #filing: Step[] | undefined;
  /** The step that reactions join. */
  #open: Step | undefined;
  #time = 0;
  /** When each instance that another writer added arrived. */
  readonly #arrivals = new WeakMap<Cell, number>();

  /** @internal */
  constructor(store: Store, limit: number) {
    this.#store = store;
    this.#limit = limit;
    store.journal.recorders.add(this.#record);
    store.journal.amendments.add(this.#amend);
    store.journal.keepers.add(this.#places);
    store.journal.retractions.add(this.#retract);
    store.journal.erasures.add(this.#forget);
  }

  get canUndo(): boolean {
    this.#signals.track(this);
    return this.#done.length > 0;
  }

  get canRedo(): boolean {
    this.#signals.track(this);
    return this.#undone.length > 0;
  }

  /** Reverses the latest step, except where another writer has since changed the same thing. */
  undo(): boolean {
    return this.#reverse(this.#done, this.#undone);
  }

  /** Reverses the latest undo. Both say whether there was a step to take. */
  redo(): boolean {
    return this.#reverse(this.#undone, this.#done);
  }

  /** Forgets every step. */
  clear(): void {
    this.#store.journal.run(() => {
      this.#done.length = 0;
      this.#undone.length = 0;
      this.#changed();
    });
  }

  /** Forgets every step and stops recording. */
  close(): void {
    this.#store.journal.recorders.delete(this.#record);
    this.#store.journal.amendments.delete(this.#amend);
    this.#store.journal.keepers.delete(this.#places);
    this.#store.journal.retractions.delete(this.#retract);
    this.#store.journal.erasures.delete(this.#forget);
    this.clear();
  }

  #changed(): void {
    const { dispatcher, extent, signals } = this.#store;
    this.#signals.fire(this, dispatcher);
    // What only a forgotten step kept loaded can now go.
    if (extent) signals.fire(ANY_FIELD, dispatcher);
  }

  #reverse(from: Step[], to: Step[]): boolean {
    const store = this.#store;
    store.journal.assertWritable();
    if (store.journal.inOperation) throw misuse('Undo and redo cannot be part of a batch.');
    collectUnseenEdits(store);
    const step = from.at(-1);
    if (!step) return false;
    const cells = new Map(
      step.operations
        .flat()
        .reverse()
        .map((d) => [placeKey(d.table, d.id), d.cell]),
    );
    const inverse = invertChanges(squashChanges(step.operations.map(toChangeSet)));
    const former = (table: Table, id: string): Cell | undefined => cells.get(placeKey(table, id));
    const isReplaced = (table: Table, id: string): boolean => {
      const cell = table.get(id) as Cell;
      return cell !== former(table, id) && (this.#arrivals.get(cell) ?? 0) > step.time;
    };
    try {
      store.journal.run(() => {
        from.pop();
        store.journal.onRollback(() => from.push(step));
        new Application(store, 'theirs', { former, isReplaced }).run(inverse);
        this.#changed();
        this.#filing = to;
      }, 'undo');
    } finally {
      this.#filing = undefined;
    }
    return true;
  }

  readonly #places = (): Delta[] =>
    [...this.#done, ...this.#undone].flatMap(({ operations }) => operations.flat());

  readonly #retract = (updates: readonly InstanceUpdate[]): void =>
    retractSteps(this.#places(), updates);

  readonly #forget = (scrub: (steps: RecordedStep[]) => void): void => {
    scrub(this.#done);
    scrub(this.#undone);
    this.#changed();
  };

  readonly #amend = (sent: readonly Delta[], stored: readonly Delta[]): void =>
    amendSteps(
      this.#done.flatMap(({ operations }) => operations),
      sent,
      stored,
    );

  readonly #record: Recorder = (edits, origin, isReaction) => {
    const { cause } = this.#store.journal;
    if (cause) {
      const isCause = ({ table, id, row }: Delta): boolean =>
        !row && table === cause.table && id === cause.id;
      const step = [...this.#undone, ...this.#done].findLast(({ operations }) =>
        operations.flat().some(isCause),
      );
      step?.operations.push(deltasOfEdits(edits));
      return;
    }
    const time = ++this.#time;
    if (origin === 'remote' || origin === 'checkout')
      for (const { kind, cell, origin: own } of edits)
        if (kind === 'add' && !own) this.#arrivals.set(cell, time);
    const stack = this.#filing ?? (origin === 'local' ? this.#done : undefined);
    const joins = isReaction && !this.#filing;
    this.#filing = undefined;
    if (!joins) this.#open = undefined;
    const deltas = stack ? deltasOfEdits(edits) : [];
    if (!stack || deltas.length === 0) return;
    if (joins) {
      this.#open?.operations.push(deltas);
      return;
    }
    this.#open = { operations: [deltas], time };
    if (stack.push(this.#open) > this.#limit) stack.shift();
    if (origin === 'local') this.#undone.length = 0;
    this.#changed();
  };
}
