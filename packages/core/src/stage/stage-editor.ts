// biome-ignore-all lint/complexity/noArguments: surplus arguments are refused, and have no place in a signature

import { Application } from '../commits/merging/apply.js';
import { checkPolicy, type OnConflict } from '../commits/merging/conflicts.js';
import { discardAll, discardParts } from '../commits/merging/discard.js';
import type { Part } from '../commits/parts/part.js';
import { add, isUnstaged } from '../objects/edits/add.js';
import { copyBranch } from '../objects/edits/copy.js';
import { branchOf, remove } from '../objects/edits/remove.js';
import { replace } from '../objects/edits/replace.js';
import { collectUnseenEdits } from '../objects/nested/handed-out.js';
import type { ChangeSet } from '../records/change-set.js';
import {
  isAsync,
  knownOptions,
  refuseExtra,
  requireFunction,
  takesAtMost,
} from '../schema/arguments.js';
import { isThenable } from '../schema/built-ins.js';
import { misuse } from '../schema/errors.js';
import { show } from '../schema/fields/refusal.js';
import type { Instance } from '../schema/model-types.js';
import type { Place } from '../state/delta.js';
import { cellOf, requireCell } from '../state/holder.js';
import { adoptingUnstaged } from '../state/journal.js';
import type { Store } from '../state/store.js';
import { placeOf, StageReader } from './stage-reader.js';

const ASYNC_BATCH = 'A batch must be synchronous. Use transaction() or fork() for work that waits.';

/** The options of a call that may meet conflicts. */
export interface MergeOptions {
  readonly onConflict?: OnConflict | undefined;
}

/** @internal */
export function policyOf(call: string, options: MergeOptions): OnConflict | undefined {
  return checkPolicy(knownOptions(call, options, ['onConflict']).onConflict);
}

/** @internal */
export function placesOf(store: Store, only: Iterable<Instance> | undefined): Place[] | undefined {
  return only === undefined ? only : listOf(only).map((instance) => placeOf(store, instance));
}

function listOf(instances: Iterable<Instance>): Instance[] {
  if (typeof instances?.[Symbol.iterator] === 'function') return [...instances];
  throw misuse(`Expected a list of instances, got ${show(instances)}.`);
}

/** The calls of a stage that edit it in memory. Each is synchronous, and all or nothing. */
export class StageEditor extends StageReader {
  readonly #store: Store;
  readonly #part: Part | undefined;

  /** @internal */
  constructor(store: Store, part: Part | undefined) {
    super(store, part);
    this.#store = store;
    this.#part = part;
  }

  /** Stages an instance and every unstaged one that it reaches. */
  add<T extends Instance>(instance: T): T;
  add<T extends Instance>(instance: T, extra?: unknown): T {
    refuseExtra(extra, 'add() takes one instance. Call it for each.');
    add(this.#store, requireCell(instance));
    return instance;
  }

  /** Unstages an instance under the `onDelete` rules. One that is not staged is left alone. */
  remove(instance: Instance): void;
  remove(instance: Instance, extra?: unknown): void {
    refuseExtra(extra, 'remove() takes one instance. Call it for each.');
    const given = cellOf(instance);
    if (given && !given.table) this.#part?.refuseStandIn(given);
    const cell = requireCell(instance);
    if (isUnstaged(this.#store, cell)) return;
    this.#part?.assertRemovable(cell);
    remove(this.#store, [cell]);
  }

  /** Unstages an instance along with those that only it reaches. */
  removeBranch(instance: Instance): void {
    takesAtMost('removeBranch', 1, arguments);
    this.#part?.assertWhole('removeBranch()');
    const cell = requireCell(instance);
    if (!isUnstaged(this.#store, cell)) remove(this.#store, branchOf(cell));
  }

  /** Unstages everything. */
  clear(): void {
    takesAtMost('clear', 0, arguments);
    this.#part?.assertWhole('clear()');
    replace(this.#store, []);
  }

  /** An unstaged copy of an instance and all that it reaches, with new ids. */
  copyBranch<T extends Instance>(instance: T): T {
    takesAtMost('copyBranch', 1, arguments);
    this.#part?.assertWhole('copyBranch()');
    collectUnseenEdits(this.#store);
    return copyBranch(requireCell(instance)).instance as T;
  }

  /**
   * Makes the stage equal to this list, as uncommitted changes. A staged instance with the same id
   * as one in the list is updated in place.
   */
  replace(instances: Iterable<Instance>): void {
    takesAtMost('replace', 1, arguments);
    this.#part?.assertWhole('replace()');
    collectUnseenEdits(this.#store);
    replace(this.#store, listOf(instances).map(requireCell));
  }

  /** Stages a change set, validating it. It conflicts where the stage lacks the old value. */
  apply(changes: ChangeSet, options: MergeOptions = {}): void {
    takesAtMost('apply', 2, arguments);
    this.batch(() => new Application(this.#store, policyOf('apply', options)).run(changes));
  }

  /** Drops uncommitted edits, all or those of some instances, without asking the back repo. */
  discard(options: { readonly only?: Iterable<Instance> | undefined } = {}): void {
    const store = this.#store;
    const places = placesOf(store, knownOptions('discard', options, ['only']).only);
    store.journal.assertWritable();
    collectUnseenEdits(store);
    store.journal.run(() => (places ? discardParts(store, places) : discardAll(store)), 'checkout');
  }

  /** Runs `work` as one operation. Events wait for its end, and if it throws nothing has changed. */
  batch<T>(work: () => T): T {
    takesAtMost('batch', 1, arguments);
    this.#store.journal.assertWritable();
    if (isAsync(requireFunction('batch', work))) throw misuse(ASYNC_BATCH);
    return this.#store.journal.run(() => {
      const result = adoptingUnstaged(this.#store.journal, work);
      if (isThenable(result)) throw misuse(ASYNC_BATCH);
      return result;
    });
  }
}
