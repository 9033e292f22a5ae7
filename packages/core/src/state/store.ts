import type { Base } from '../records/back-repo.js';
import type { Row } from '../records/row.js';
import { declaredTwice } from '../schema/brand.js';
import { otherClass } from '../schema/classes.js';
import { SchemaError } from '../schema/errors.js';
import { infoOf, type ModelInfo } from '../schema/model-info.js';
import type { ModelSet } from '../schema/model-set.js';
import type { ModelClass } from '../schema/model-types.js';
import type { Cell } from './cell.js';
import type { Place, StoredConflict } from './delta.js';
import { Dispatcher } from './dispatcher.js';
import type { Extent } from './extent.js';
import { Journal } from './journal.js';
import type { Parent } from './parent.js';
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
  /** The tables whose `gone` may not be empty. */
  readonly shrunk = new Set<Table>();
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
  /** Set on a draft, which gets its rows from there. */
  parent: Parent | undefined;
  /** The forks and past stages over it that are open, which an erasure has to reach. */
  readonly drafts = new Set<WeakRef<Parent>>();
  /** Set when it holds only a part of the data. */
  extent: Extent | undefined;
  /** Each is made on first use, so that a draft costs the same for any number of models. */
  readonly #tables = new Map<ModelInfo | ModelClass, Table>();
  revision = 0;
  /** The mark of the commit that made `revision`, if the back repo gives any. */
  mark: string | undefined;
  lastOrder = 0;
  lastCommittedOrder = 0;

  constructor(readonly models: ModelSet) {}

  /** Every table, in the order of the models. */
  get tables(): Table[] {
    return Array.from(this.models.classes.keys(), (model) => this.tableFor(model));
  }

  /** The instances that are committed and no longer staged. */
  gonePlaces(): Place[] {
    const places: Place[] = [];
    for (const table of this.shrunk) {
      for (const id of table.gone.keys()) places.push({ table, id });
      if (table.gone.size === 0) this.shrunk.delete(table);
    }
    return places;
  }

  get hasRemovals(): boolean {
    for (const { gone } of this.shrunk) if (gone.size > 0) return true;
    return false;
  }

  tableOf(modelClass: ModelClass): Table {
    const exact = this.#tables.get(modelClass);
    if (exact) return exact;
    const table = this.tableFor(infoOf(modelClass));
    // A parent class describes the table's instances truly, and a subclass does not.
    const { prototype } = table.modelClass;
    if (prototype === modelClass.prototype || prototype instanceof modelClass) return table;
    throw otherClass(modelClass, table.modelClass);
  }

  tableFor(model: ModelInfo): Table {
    return this.#tables.get(model) ?? this.#make(model);
  }

  tableNamed(name: string): Table {
    return this.tableFor(this.models.byName.get(name) ?? this.#unknown(name));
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

  #make(model: ModelInfo): Table {
    const modelClass = this.models.classes.get(model) ?? this.#unknown(model.name);
    const table = new Table(this, modelClass);
    this.#tables.set(model, table).set(modelClass, table);
    this.parent?.attach(table);
    return table;
  }

  #unknown(name: string): never {
    if (this.models.byName.has(name)) throw declaredTwice(name);
    const names = [...this.models.byName.keys()].join(', ');
    throw new SchemaError(`This ${name} is not one of the stage's models, which are ${names}.`);
  }
}
