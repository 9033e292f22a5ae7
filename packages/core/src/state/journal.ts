import type { InstanceUpdate } from '../records/change-set.js';
import { misuse } from '../schema/errors.js';
import type { Cell } from './cell.js';
import type { Delta, Place } from './delta.js';
import { Dispatcher } from './dispatcher.js';
import type { Edit, Origin } from './edit.js';
import { checkAcrossFields } from './instantiate.js';
import { revertEdits } from './mutations.js';

/** Hears each finished operation. `isReaction` is set when a listener made it. */
export type Recorder = (edits: readonly Edit[], origin: Origin, isReaction: boolean) => void;

/** Operations that a recorder has kept together. */
export interface RecordedStep {
  operations: Delta[][];
}

/** Groups edits into atomic operations, and passes them on when the outermost one ends. */
export class Journal {
  readonly recorders = new Set<Recorder>();
  /** Each hears what a back repo stored in place of the rows that it was sent. */
  readonly amendments = new Set<(sent: readonly Delta[], stored: readonly Delta[]) => void>();
  /** Each hears of updates that are taken off the stage without having been committed. */
  readonly retractions = new Set<(updates: readonly InstanceUpdate[]) => void>();
  /** Each hears of an erasure, and passes `scrub` the steps that it has kept. */
  readonly erasures = new Set<(scrub: (steps: RecordedStep[]) => void) => void>();
  /** Each lists instances that a partial stage is to keep, since it may yet edit them. */
  readonly keepers = new Set<() => readonly Place[]>();
  /** Is told of the instances whose edits are being discarded or decided on, or without any, of all. */
  onRework: ((places: readonly Place[] | undefined) => void) | undefined;
  /** The removal that the current operation carries on, if it is no deed of its own. */
  cause: Place | undefined;
  /** Why edits are refused, once they are. */
  sealed: string | undefined;
  #edits: Edit[] = [];
  readonly #undoers: (() => void)[] = [];
  readonly #endings = new Set<() => void>();
  #depth = 0;

  constructor(readonly dispatcher: Dispatcher) {}

  get inOperation(): boolean {
    return this.#depth > 0;
  }

  /** Whether an edit would be an operation by itself, of which only listeners need to hear. */
  get isDirect(): boolean {
    return this.#depth === 0 && this.recorders.size === 0 && !this.dispatcher.delivering;
  }

  assertWritable(): void {
    if (this.sealed !== undefined) throw misuse(this.sealed);
  }

  /**
   * Runs `work` as one operation. If it throws, all that it did is undone and nobody is told.
   * Bookkeeping that no program asked for is not `recorded`.
   */
  run<T>(work: () => T, origin: Origin = 'local', recorded = true): T {
    const firstEdit = this.#edits.length;
    const firstUndoer = this.#undoers.length;
    this.#depth++;
    try {
      const result = work();
      this.#end();
      const isOurs = recorded && (origin === 'local' || origin === 'undo');
      if (this.#depth === 1 && isOurs) this.#checkModels();
      return result;
    } catch (error) {
      revertEdits(this.#edits.splice(firstEdit), this.dispatcher);
      for (const undo of this.#undoers.splice(firstUndoer).reverse()) undo();
      this.#end();
      throw error;
    } finally {
      if (--this.#depth === 0) {
        const edits = this.#edits;
        this.#edits = [];
        this.#undoers.length = 0;
        this.#finish(edits, origin, recorded);
      }
    }
  }

  /** Adds an edit to the current operation, or makes it an operation of its own. */
  record(edit: Edit): void {
    if (this.#depth > 0) this.#edits.push(edit);
    else this.#finish([edit], 'local', true);
  }

  /** Registers how to undo a change to something other than the staged rows. */
  onRollback(undo: () => void): void {
    if (this.#depth > 0) this.#undoers.push(undo);
  }

  /** Runs `task` once, when the innermost operation has made or undone all its edits. */
  atEnd(task: () => void): void {
    if (this.#depth > 0) this.#endings.add(task);
  }

  #end(): void {
    if (this.#endings.size === 0) return;
    const tasks = [...this.#endings];
    this.#endings.clear();
    for (const task of tasks) task();
  }

  #checkModels(): void {
    let cells: Set<Cell> | undefined;
    for (const { cell, table } of this.#edits) {
      if (cell.model.check && cell.table === table) cells = (cells ?? new Set()).add(cell);
    }
    cells?.forEach(checkAcrossFields);
  }

  #finish(edits: Edit[], origin: Origin, recorded: boolean): void {
    if (recorded && edits.length > 0) {
      for (const recorder of this.recorders) recorder(edits, origin, this.dispatcher.delivering);
    }
    this.dispatcher.send(edits, origin);
  }
}

/** Unstaged instances can be observed too, so they share one journal. */
let unstaged = new Journal(new Dispatcher());

export function journalOf(cell: Cell): Journal {
  return cell.table ? cell.table.store.journal : unstaged;
}

/** Runs `work` with edits to unstaged instances in this journal, so that a batch undoes those too. */
export function adoptingUnstaged<T>(journal: Journal, work: () => T): T {
  const outer = unstaged;
  unstaged = journal;
  try {
    return work();
  } finally {
    unstaged = outer;
  }
}
