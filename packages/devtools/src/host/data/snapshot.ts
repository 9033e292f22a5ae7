// The data as the page sees it, without a copy: the stage's own rows, under an overlay of those that
// differ. It is good only until the stage next changes, so it is never kept across an await.
import {
  type ChangeSet,
  describe,
  type FieldDescription,
  FormatError,
  invertChanges,
  type Json,
  type ModelClass,
  queryKit,
  type Row,
  type Stage,
} from '@stagekit/core';
import { type Named, namingField, type Standpoint } from '../../shared/questions.js';

/** A field of a table, with its place in a row. */
export interface Column extends FieldDescription {
  readonly slot: number;
  /** Whether the model's `timestamps` option made it. */
  readonly isStamp: boolean;
  compare(a: Json, b: Json): number;
  parse(loose: unknown): Json;
}

/** The ids in the stored value of a ref or a list of refs. */
export function idsIn(stored: Json | undefined): string[] {
  return [stored ?? []].flat() as string[];
}

const byOrder = (a: Row, b: Row): number => a[1] - b[1] || (a[0] < b[0] ? -1 : 1);

/** The instances of one model. */
export class Table {
  readonly name: string;
  readonly columns: readonly Column[];
  readonly modelClass: ModelClass;
  readonly uniques: queryKit.ModelInfo['uniques'];
  count: number;
  readonly #info: queryKit.ModelInfo;
  readonly #view: queryKit.RowView;
  readonly #label: Column | undefined;
  /** Rows that stand in for the stage's. One that is absent here has been removed. */
  readonly #overlay = new Map<string, Row | undefined>();
  readonly #overlaidReferrers = new Map<Column, Map<string, Row[]>>();

  constructor(stage: Stage, modelClass: ModelClass) {
    const description = describe(modelClass);
    this.name = description.name;
    this.count = stage.count(modelClass);
    this.#info = queryKit.infoOf(modelClass);
    this.modelClass = modelClass;
    this.uniques = this.#info.uniques;
    this.#view = new queryKit.RowView(stage);
    this.columns = description.fields.map((field) => {
      const { slot, type } = this.#fieldOf(field);
      const isStamp = !this.#info.declared.some(({ name }) => name === field.name);
      return {
        ...field,
        slot,
        isStamp,
        compare: (a, b) => type.compare(a, b),
        parse: (loose) => type.parse(loose),
      };
    });
    const label = namingField(description);
    this.#label = label === undefined ? undefined : this.column(label);
  }

  column(name: string): Column {
    const found = this.columns.find((column) => column.name === name);
    if (found) return found;
    throw new FormatError(`${this.name} has no field ${JSON.stringify(name)}. Reload the page.`);
  }

  get(id: string): Row | undefined {
    return this.#overlay.has(id) ? this.#overlay.get(id) : this.#view.get(this.#info, id);
  }

  /** Every row in insertion order, at a cost for only as many as are taken. */
  *rows(): Generator<Row> {
    const waiting = this.#overlaid().sort((a, b) => byOrder(b, a));
    const { condition } = new queryKit.Selection(this.#info, {});
    for (const row of this.#view.candidates(this.#info, condition)) {
      while (waiting.length > 0 && byOrder(waiting.at(-1) as Row, row) < 0)
        yield waiting.pop() as Row;
      if (!this.#overlay.has(row[0])) yield row;
    }
    yield* waiting.reverse();
  }

  /** The rows whose `column` refers to an id, in insertion order. */
  referrers(column: Column, id: string): Row[] {
    const field = this.#fieldOf(column) as queryKit.Hop['field'];
    const from = queryKit.infoOf(field.target?.() as ModelClass);
    const hop = { from, to: this.#info, field, name: field.name, isBackward: true };
    const own = [...this.#view.follow(hop, [id, 0])].filter((row) => !this.#overlay.has(row[0]));
    const index = this.#overlaidReferrers.get(column) ?? queryKit.indexFor(hop, this.#overlaid());
    this.#overlaidReferrers.set(column, index);
    return [...own, ...new Set(index.get(id))].sort(byOrder);
  }

  /** A row's label, or else its id. */
  labelOf(row: Row): string {
    const stored = (this.#label && row[this.#label.slot]) ?? '';
    return (typeof stored === 'object' ? JSON.stringify(stored) : String(stored)) || row[0];
  }

  /** A row as the page names it. One that has only an id goes by its model too. */
  named(row: Row): Named {
    const [id] = row;
    const label = this.labelOf(row);
    return { id, name: label === id ? `${this.name} ${id}` : label };
  }

  valuesOf(row: Row): Record<string, Json> {
    return Object.fromEntries(this.columns.map(({ name, slot }) => [name, row[slot] as Json]));
  }

  /** Puts a row in the place of an id, or with none removes it. */
  put(id: string, row: Row | undefined): void {
    this.count += Number(row !== undefined) - Number(this.get(id) !== undefined);
    this.#overlay.set(id, row);
  }

  #overlaid(): Row[] {
    return [...this.#overlay.values()].filter((row) => row !== undefined);
  }

  #fieldOf({ name }: FieldDescription): queryKit.ModelInfo['fields'][number] {
    return this.#info.byName.get(name) as queryKit.ModelInfo['fields'][number];
  }
}

export class Snapshot {
  readonly stage: Stage;
  readonly tables: readonly Table[];

  private constructor(stage: Stage, layers: readonly ChangeSet[]) {
    this.stage = stage;
    this.tables = [...new Set(Object.values(stage.models))].map((each) => new Table(stage, each));
    for (const changes of layers) this.#lay(changes);
  }

  /** Runs a synchronous `read` on the data as of a standpoint. A program's own edits are left out. */
  static async read<T>(
    stage: Stage,
    { revision, changes }: Standpoint,
    read: (snapshot: Snapshot) => T,
  ): Promise<T> {
    const layers = changes ? [changes] : [];
    // The stage may move on while the way back is fetched.
    for (let reached = revision ?? stage.revision; reached !== stage.revision; ) {
      const from = stage.revision;
      layers.unshift(await stage.diff(from, reached));
      reached = from;
    }
    return read(new Snapshot(stage, [invertChanges(stage.status()), ...layers]));
  }

  table(model: string | undefined): Table {
    const found = this.tables.find(({ name }) => name === model);
    if (found) return found;
    throw new FormatError(`There is no model ${JSON.stringify(model)}. Reload the page.`);
  }

  /** The fields, of any model, that refer to this one. */
  inbound(model: string): { from: Table; column: Column }[] {
    return this.tables.flatMap((from) =>
      from.columns.filter(({ target }) => target === model).map((column) => ({ from, column })),
    );
  }

  #lay({ added, updated, removed }: ChangeSet): void {
    for (const { model, id } of removed) this.table(model).put(id, undefined);
    for (const { model, id, order, values } of added) {
      const table = this.table(model);
      const row: Row = [id, order];
      for (const { name, slot } of table.columns) row[slot] = values[name] ?? null;
      table.put(id, row);
    }
    for (const { model, id, fields, order } of updated) {
      const table = this.table(model);
      const row = table.get(id)?.slice() as Row | undefined;
      if (!row) continue;
      for (const [name, { newValue }] of Object.entries(fields))
        row[table.column(name).slot] = newValue;
      if (order) row[1] = order.newValue;
      table.put(id, row);
    }
  }
}
