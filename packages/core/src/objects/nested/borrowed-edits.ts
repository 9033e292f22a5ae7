import { ValidationError } from '../../schema/errors.js';
import { differingRun } from '../../schema/json.js';
import { spliceList } from './list-edits.js';
import type { Nested } from './nested.js';

// `Array.prototype.splice.call(list, …)` reaches a proxy as single reads and writes, and between
// them the list has gaps and repeats that its type may refuse. The language fixes their order, so a
// borrowed method is known by its first steps, and its writes are gathered into one edit:
//
//   splice         length, constructor, then `in`, read and write for each item that moves
//   shift          length, item 0, then the same moves
//   unshift        length, then the same moves, from the last item to beyond the end
//   sort, reverse  length, then `in` and a read for item 0, and for others before they are written
//
// The first three end by setting `length`, and the others when every item is in the list again.
// Any other step ends the run, and whatever it gathered is written, so a wrong guess loses nothing.

type Phase = 'idle' | 'method' | 'length' | 'shift' | 'splice' | 'reorder' | 'other';

/** The writes of one borrowed method. */
interface Run {
  readonly before: readonly unknown[];
  /** The list as it is to be, while some writes are held back. */
  draft?: unknown[] | undefined;
  /** How many more times each item is in the list than it was. */
  readonly surplus: Map<unknown, number>;
  lastIndex?: number;
}

/** Follows the steps taken on one list, to make each borrowed array method all or nothing. */
export class BorrowedEdits {
  #phase: Phase = 'idle';
  /** The index of the last `in`, and whether that item has been read since. */
  #source = -1;
  #isRead = false;
  #run: Run | undefined;

  constructor(private readonly nested: Nested) {}

  get #items(): unknown[] {
    return this.nested.mirror as unknown[];
  }

  /** Notes a read. */
  get(key: string | symbol): void {
    const phase = this.#phase;
    if (this.#source >= 0 && !this.#isRead && key === String(this.#source)) {
      this.#isRead = true;
      return;
    }
    this.#abandon();
    if (key === 'length') this.#phase = phase === 'method' ? 'idle' : 'length';
    else if (key === 'constructor') this.#phase = phase === 'length' ? 'splice' : 'idle';
    else if (key === '0' && phase === 'length') this.#phase = 'shift';
    else if (Object.hasOwn(Array.prototype, key)) this.#phase = 'method';
  }

  /** Notes an `in`. */
  has(key: string | symbol): void {
    if (this.#phase === 'idle' || typeof key === 'symbol') return;
    if (this.#phase === 'length') this.#phase = key === '0' ? 'reorder' : 'other';
    this.#source = Number(key);
    this.#isRead = false;
  }

  /** Sets an item, by `write` unless that has to wait. */
  set(index: number, value: unknown, write: () => void): void {
    const items = this.#items;
    const [phase, source, last] = [this.#phase, this.#source, items.length - 1];
    const isMove = this.#isRead && items[source] === value;
    const grows = isMove && source === last && index > last;
    // A borrowed `slice` starts as `splice` does, and mostly stops at the last item.
    const shrinks =
      isMove && index < source && (phase === 'shift' || (phase === 'splice' && source < last));
    const reorders = phase === 'reorder' && !grows && (this.#run?.before ?? items).includes(value);
    const follows = phase === 'splice' && index === (this.#run?.lastIndex ?? index - 1) + 1;
    this.#source = -1;
    this.#isRead = false;
    if (!(grows || shrinks || reorders || follows || this.#run?.draft)) {
      this.#abandon();
      write();
      return;
    }
    const run = this.#begin();
    run.lastIndex = index;
    if (grows) this.#phase = 'other';
    if (reorders) {
      count(run.surplus, value, 1);
      count(run.surplus, run.before[index], -1);
    }
    const isPartWay = reorders ? run.surplus.size > 0 : isMove;
    if (grows || shrinks || run.draft || !this.#attempt(run, write, isPartWay)) {
      this.#draft(run)[index] = value;
      if (reorders && !isPartWay) this.#flush(run);
    }
  }

  /** Whether deleting this item is a step of a borrowed method, and has been noted. */
  delete(index: number): boolean {
    const isLast = index === (this.#run?.draft ?? this.#items).length - 1;
    if (isLast && (this.#run?.draft || this.#phase === 'splice')) {
      this.#draft(this.#begin()).pop();
      return true;
    }
    this.finish();
    return false;
  }

  /** Writes what has been gathered. If that is refused, the list is as it was before the method. */
  finish(): void {
    const run = this.#run;
    this.#run = undefined;
    if (run?.draft) this.#flush(run);
    this.#run = undefined;
    this.#phase = 'idle';
    this.#source = -1;
    this.#isRead = false;
  }

  /** As `finish` where there is no caller to tell, so the next commit reports a refusal. */
  #abandon(): void {
    try {
      this.finish();
    } catch (error) {
      this.nested.root.noteLostEdit(error);
    }
  }

  #begin(): Run {
    if (this.#run) return this.#run;
    const run = { before: this.#items.slice(), surplus: new Map() };
    void Promise.resolve().then(() => this.#run === run && this.#abandon());
    this.#run = run;
    return run;
  }

  #draft(run: Run): unknown[] {
    run.draft ??= this.#items.slice();
    return run.draft;
  }

  #flush(run: Run): void {
    const { draft = [] } = run;
    run.draft = undefined;
    this.#attempt(run, () => this.#become(draft), false);
  }

  /** Says whether `write` was accepted. Listeners may read the list, which is no step of the run. */
  #attempt(run: Run, write: () => void, mayWait: boolean): boolean {
    const phase = this.#phase;
    this.#run = undefined;
    this.#phase = 'idle';
    let isAccepted = true;
    try {
      write();
    } catch (error) {
      isAccepted = false;
      if (!mayWait || !(error instanceof ValidationError)) {
        this.#become(run.before);
        throw error;
      }
    }
    this.#run = run;
    this.#phase = phase;
    return isAccepted;
  }

  #become(items: readonly unknown[]): void {
    const { start, removed, added } = differingRun(this.#items, items);
    if (this.nested.beginEdit())
      spliceList(this.nested, 'splice', start, removed.length, [...added]);
  }
}

function count(counts: Map<unknown, number>, item: unknown, change: number): void {
  const total = (counts.get(item) ?? 0) + change;
  if (total === 0) counts.delete(item);
  else counts.set(item, total);
}
