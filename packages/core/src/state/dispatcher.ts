import mittModule, { type Emitter } from 'mitt';
import type { Commit } from '../records/back-repo.js';
import { LimitError, NotLoadedError } from '../schema/errors.js';
import type { Json } from '../schema/json.js';
import { limits } from '../schema/limits.js';
import type { Field } from '../schema/model-info.js';
import type { Cell } from './cell.js';
import type { Edit, Origin } from './edit.js';
import { tracking, withReader } from './signals.js';
import type { Table } from './table.js';

// mitt's types describe its CommonJS build, so under NodeNext the default is typed one level down.
const mitt = mittModule as unknown as () => Emitter<StageEvents>;

type Task = (dispatcher: Dispatcher) => void;

/** Past this many rounds, the edits that listeners make count against a total as well. */
const SHALLOW_ROUNDS = 10;
const EDITS_PER_ROUND = 100;

/** Tells listeners of finished operations, one at a time and in order. */
export class Dispatcher {
  readonly emitter: Emitter<StageEvents> = mitt();
  delivering = false;
  #waiting: [readonly Edit[], Origin][] = [];
  readonly #tasks = new Set<Task>();
  readonly #held = new Set<Map<string, unknown>>();
  #busy = false;

  /** Runs `task` once, after the events of the current operation. */
  schedule(task: Task): void {
    this.#tasks.add(task);
    this.#busy = true;
  }

  /** Clears `map` when no event that might need it is left. */
  holdUntilDelivered(map: Map<string, unknown>): void {
    this.#held.add(map);
    this.#busy = true;
  }

  send(edits: readonly Edit[], origin: Origin): void {
    if (edits.length > 0) {
      this.#waiting.push([edits, origin]);
      this.#busy = true;
    }
    this.flush();
  }

  /** Runs whatever is waiting, unless that is already under way. */
  flush(): void {
    if (!this.#busy || this.delivering) return;
    this.delivering = true;
    try {
      withReader(undefined, () => this.#runRounds());
    } finally {
      this.delivering = false;
    }
  }

  /** `send` for a lone assignment to a plain field. It allocates nothing, and is not re-entered. */
  sendValue(table: Table, cell: Cell, field: Field, before: Json, after: Json): void {
    const { reader } = tracking;
    if (reader !== undefined) tracking.reader = undefined;
    this.delivering = true;
    try {
      table.listeners?.hearValue(cell, field, before, after, this);
      cell.extras?.listeners?.hearValue(cell, field, before, after, this);
    } finally {
      this.delivering = false;
      if (reader !== undefined) tracking.reader = reader;
    }
  }

  /** Calls a listener, so that what it throws stops nobody else. */
  call<T>(listener: (payload: T) => void, payload: T): void {
    try {
      listener(payload);
    } catch (error) {
      this.report(error);
    }
  }

  /** Gives an error to the `error` listeners, or to the runtime as uncaught if there are none. */
  report(error: unknown): void {
    if (this.emitter.all.get('error')?.length) this.emitter.emit('error', error);
    else throwUncaught(error);
  }

  /** The stage's listeners hear first, and then the instance's own. */
  #deliver(edit: Edit, origin: Origin): void {
    edit.table?.listeners?.hear(edit, origin, this);
    edit.cell.extras?.listeners?.hear(edit, origin, this);
  }

  /** A watcher or query that lacks rows which are on their way is run again when they arrive. */
  #runTask(task: Task): void {
    try {
      task(this);
    } catch (error) {
      if (!(error instanceof NotLoadedError && error.loading)) this.report(error);
    }
  }

  #runRounds(): void {
    let allowance = limits.listenerRounds * EDITS_PER_ROUND;
    for (let round = 0; this.#waiting.length > 0 || this.#tasks.size > 0; round++) {
      const operations = this.#waiting;
      this.#waiting = [];
      if (round > SHALLOW_ROUNDS) allowance -= operations.length;
      if (round > limits.listenerRounds || allowance < 0) {
        this.#tasks.clear();
        this.report(runaway(operations[0]?.[0][0]));
        this.#waiting = [];
        break;
      }
      for (const [edits, origin] of operations) {
        for (const edit of edits) this.#deliver(edit, edit.origin ?? origin);
      }
      const tasks = [...this.#tasks];
      this.#tasks.clear();
      for (const task of tasks) this.#runTask(task);
    }
    for (const map of this.#held) map.clear();
    this.#held.clear();
    this.#busy = false;
  }
}

export function throwUncaught(error: unknown): void {
  queueMicrotask(() => {
    throw error;
  });
}

function runaway(edit: Edit | undefined): LimitError {
  const field = edit?.cell.model.fields.find(({ slot }) => slot === edit.slot);
  const where = edit ? `, last at ${edit.cell.title} ${field?.name ?? ''}`.trimEnd() : '';
  return new LimitError(
    `Listeners keep triggering each other${where}. Break the loop, or raise limits.listenerRounds.`,
  );
}

/** The events about a whole stage, and their payloads. */
export type StageEvents = {
  commit: Commit;
  checkout: { readonly revision: number };
  /** Storage no longer has the commit at `from`, so the stage loaded again and kept its edits. */
  reload: { readonly reason: 'lost' | 'pruned'; readonly from: number; readonly revision: number };
  error: unknown;
};
