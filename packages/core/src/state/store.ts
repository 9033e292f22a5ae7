import type { Base } from '../records/back-repo.js';
import type { Row } from '../records/row.js';
import { declaredTwice } from '../schema/brand.js';
import { otherClass } from '../schema/classes.js';
import { SchemaError } from '../schema/errors.js';
import { infoOf, type ModelInfo } from '../schema/model-info.js';
import type { ModelClass } from '../schema/model-types.js';
import type { Cell } from './cell.js';
import type { StoredConflict } from './delta.js';
import { Dispatcher } from './dispatcher.js';
import { Journal } from './journal.js';
import { Signals } from './signals.js';
import { SnapshotLog } from './snapshot-log.js';
import { Table } from './table.js';
import { Unanswered } from './unanswered.js';

/** The key under which the revision is tracked. */
export const REVISION = 'revision';

/** The state of one stage: its tables, and which of their rows differ from what is committed. */
export class Store {
  readonly dispatcher = new Dispatcher();
  readonly journal = new Journal(this.dispatcher);
  readonly tables = new Map<ModelInfo, Table>();
  /** The staged cells that may differ from their committed rows. */
  readonly touched: Cell[] = [];
  /** Their committed rows, kept here so that clean cells need no room for one. */
  readonly bases: (Row | null)[] = [];
  /** Cells that have handed out bytes or custom values, which can be changed unseen. */
  readonly handedOut = new Set<Cell>();
  /** Conflicts that a live pull met, kept until someone decides them. */
  readonly conflicts = new Map<string, StoredConflict>();
  readonly unanswered = new Unanswered(this.journal);
  readonly snapshots = { staged: new SnapshotLog(), committed: new SnapshotLog() };
  readonly signals = new Signals();
  readonly #byName = new Map<string, Table>();
  readonly #byClass = new Map<ModelClass, Table>();
  revision = 0;
  /** The mark of the commit that made `revision`, if the back repo gives any. */
  mark: string | undefined;
  lastOrder = 0;
  lastCommittedOrder = 0;

  constructor(readonly models: Readonly<Record<string, ModelClass>>) {
    for (const modelClass of Object.values(models)) {
      const table = new Table(this, modelClass);
      this.tables.set(table.model, table);
      this.#byName.set(table.model.name, table);
      this.#byClass.set(modelClass, table);
    }
    for (const table of this.tables.values()) table.connect();
  }

  tableOf(modelClass: ModelClass): Table {
    const exact = this.#byClass.get(modelClass);
    if (exact) return exact;
    const table = this.tableFor(infoOf(modelClass));
    // A parent class describes the table's instances truly, and a subclass does not.
    const { prototype } = table.modelClass;
    if (prototype === modelClass.prototype || prototype instanceof modelClass) return table;
    throw otherClass(modelClass, table.modelClass);
  }

  tableFor(model: ModelInfo): Table {
    return this.tables.get(model) ?? this.#unknown(model.name);
  }

  tableNamed(name: string): Table {
    return this.#byName.get(name) ?? this.#unknown(name);
  }

  /** The commit that the store stands on. */
  get base(): Base {
    return { revision: this.revision, mark: this.mark };
  }

  moveTo({ revision, mark }: Base): void {
    this.revision = revision;
    this.mark = mark;
    this.signals.fire(REVISION, this.dispatcher);
  }

  touch(cell: Cell, base: Row | null): void {
    if (cell.touchedAt < 0) cell.touchedAt = this.touched.push(cell) - 1;
    this.bases[cell.touchedAt] = base;
  }

  untouch(cell: Cell): void {
    const { touched, bases } = this;
    const at = cell.touchedAt;
    if (at < 0) return;
    const last = touched.pop() as Cell;
    const base = bases.pop() as Row | null;
    if (last !== cell) {
      touched[at] = last;
      bases[at] = base;
      last.touchedAt = at;
    }
    cell.touchedAt = -1;
    if (touched.length > 0) return;
    // Popping keeps an array's capacity, and setting its length gives that back.
    touched.length = 0;
    bases.length = 0;
  }

  #unknown(name: string): never {
    if (this.#byName.has(name)) throw declaredTwice(name);
    const names = [...this.#byName.keys()].join(', ');
    throw new SchemaError(`This ${name} is not one of the stage's models, which are ${names}.`);
  }
}
