import type { Row } from '../back-repo/back-repo.js';
import { declaredTwice } from '../brand.js';
import type { Clash } from '../changes/clash.js';
import { SchemaError } from '../errors.js';
import { Dispatcher } from '../events/dispatcher.js';
import { type Cell, infoOf } from '../model/cell.js';
import { otherClass } from '../model/classes.js';
import type { ModelInfo } from '../model/model-info.js';
import type { ModelClass } from '../model/model-types.js';
import { Signals } from '../reactive/signals.js';
import { Journal } from './journal.js';
import { Table } from './table.js';
import { Trail } from './trail.js';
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
  readonly lent = new Set<Cell>();
  /** Conflicts that a live pull met, kept until someone decides them. */
  readonly clashes = new Map<string, Clash>();
  readonly unanswered = new Unanswered(this.journal);
  readonly trails = { staged: new Trail(), committed: new Trail() };
  readonly signals = new Signals();
  readonly #byName = new Map<string, Table>();
  readonly #byClass = new Map<ModelClass, Table>();
  revision = 0;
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

  moveTo(revision: number): void {
    this.revision = revision;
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
