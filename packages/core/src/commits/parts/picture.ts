import type { Base } from '../../records/back-repo.js';
import type { InstanceRecord } from '../../records/change-set.js';
import { type Follow, idsAlong } from '../../records/evaluating.js';
import { type PackedChanges, type PackedUpdate, unpackValue } from '../../records/packing.js';
import { idsIn, type Row } from '../../records/row.js';
import type { RowDifference } from '../../records/selecting/suspects.js';
import { type Json, own } from '../../schema/json.js';
import { type Field, ID, type ModelInfo, ORDER } from '../../schema/model-info.js';
import type { Hop } from '../../schema/queries/path.js';
import type { Store } from '../../state/store.js';
import { type Edited, editsOf } from './edits.js';
import { type Holding, Ids } from './holding.js';

/** Thrown where a path leads past what is known. It is no error, so it costs no stack trace. */
export class Unknown {
  constructor(
    readonly hop: Hop,
    readonly from: string,
  ) {}
}

/** What a picture starts from. */
export interface Ground {
  readonly store: Store;
  readonly holdings: Iterable<Holding>;
  /** Rows that the reader has lost the right to, and that stay only for their edits. */
  readonly lost: Ids<ModelInfo>;
  /** On a fork, the edits that its parent had, which storage knows nothing of. */
  readonly inherited: Edited;
}

type Rows<Value> = Map<ModelInfo, Map<string, Value>>;

function within<Value>(rows: Rows<Value>, model: ModelInfo): Map<string, Value> {
  if (!rows.has(model)) rows.set(model, new Map());
  return rows.get(model) as Map<string, Value>;
}

/**
 * All that is known of the data at a commit that the store has yet to reach: its own rows, under the
 * news that leads there, and what has been fetched since. It changes nothing in the store.
 */
export class Picture {
  /** The rows that the news or a fetch gave. `undefined` is one that is not there. */
  readonly given: Rows<Row | undefined> = new Map();
  /** What the news changed, and the same by id. */
  readonly differences: RowDifference[] = [];
  readonly told = new Ids<ModelInfo>();
  readonly replaced = new Ids<ModelInfo>();
  readonly left = new Ids<ModelInfo>();
  /** The new values of rows that were updated and are not held. */
  readonly glimpses: Rows<(Json | undefined)[]> = new Map();
  /** Models with a change whose refs the news does not show. */
  readonly obscure = new Set<ModelInfo>();
  /** The store's rows that were relied on, in case they go before this is taken in. */
  readonly borrowed: Rows<Row> = new Map();
  lastOrder = 0;
  /** The edits on top of it, as of the last `look`. */
  edits: Edited = new Map();
  readonly #fresh = new Ids<ModelInfo>();
  /** By ref, the ids whose referrers have all been fetched, and those that have gained one unseen. */
  readonly #complete = new Ids<Field>();
  readonly #joined = new Ids<Field>();
  readonly #referrers = new Map<Field, Ids<string>>();

  /** Without a base it trusts nothing that the store holds, and takes the base of its first fetch. */
  constructor(
    readonly ground: Ground,
    public base: Base | undefined,
    readonly isAfresh = base === undefined,
  ) {}

  /** Takes in one step of news. It throws with the code `HISTORY` if a patch does not fit. */
  hear({ added, updated, removed, arrived = [], left = [] }: PackedChanges): void {
    const { store } = this.ground;
    const modelOf = (key: { model: string }): ModelInfo => store.tableNamed(key.model).model;
    for (const record of removed) this.#comesOrGoes(modelOf(record), record, false);
    for (const record of added) {
      const model = modelOf(record);
      if (this.told.holds(model, record.id)) this.replaced.add(model, record.id);
      this.#fresh.add(model, record.id);
      this.#comesOrGoes(model, record, true);
      this.lastOrder = Math.max(this.lastOrder, record.order);
    }
    for (const key of left) {
      const [model, { id }] = [modelOf(key), key];
      const row = this.committed(model, id);
      if (!row) this.obscure.add(model);
      this.differences.push({ model, id, rows: row ? [row] : [] });
      within(this.given, model).set(id, undefined);
      this.left.add(model, id);
    }
    for (const record of arrived) {
      const model = modelOf(record);
      this.#fresh.get(model)?.delete(record.id);
      this.differences.push({ model, id: record.id, rows: [this.#rowOf(model, record)] });
      this.take(model, this.#rowOf(model, record));
    }
    for (const update of updated) this.#update(modelOf(update), update);
  }

  /** Takes in a row that was fetched, or that the reader has gained the right to. */
  take(model: ModelInfo, row: Row): void {
    within(this.given, model).set(row[ID], row);
    this.left.get(model)?.delete(row[ID]);
  }

  /** Notes that a fetch has given all that a hop leads to from this id, or the row with this id. */
  fetched({ isBackward, field, to }: Pick<Hop, 'isBackward' | 'field' | 'to'>, id: string): void {
    if (isBackward) this.#complete.add(field, id);
    else this.fetchedId(to, id);
  }

  fetchedId(model: ModelInfo, id: string): void {
    if (!this.knows(model, id)) within(this.given, model).set(id, undefined);
  }

  /** Catches up with the store's edits and with what has been fetched. */
  look(): void {
    this.#referrers.clear();
    this.edits = editsOf(this.ground, (model, id) => this.committed(model, id));
  }

  committed(model: ModelInfo, id: string): Row | undefined {
    const given = this.given.get(model);
    const row = given?.get(id);
    if (row || given?.has(id)) return row;
    const { store, lost, inherited } = this.ground;
    if (this.isAfresh || lost.holds(model, id)) return undefined;
    const earlier = inherited.get(model)?.get(id);
    if (earlier) return earlier.stored;
    const table = store.tableFor(model);
    const cell = table.get(id);
    if (!cell) return table.gone.get(id)?.row;
    if (cell.base === undefined) within(this.borrowed, model).set(id, cell.row);
    return cell.base === undefined ? cell.row : (cell.base ?? undefined);
  }

  /** A row as it will be staged. */
  staged(model: ModelInfo, id: string): Row | undefined {
    const edit = this.edits.get(model)?.get(id);
    return edit ? edit.staged : this.committed(model, id);
  }

  knows(model: ModelInfo, id: string): boolean {
    if (this.given.get(model)?.has(id) || this.committed(model, id)) return true;
    if (this.isAfresh) return this.#isOurs(model, id);
    return (
      this.#isOurs(model, id) ||
      this.ground.lost.holds(model, id) ||
      this.#isHeld(({ absent }) => absent.holds(model, id))
    );
  }

  /** The ids that a hop may lead to from a row, committed or staged, unless some are not known. */
  idsAfter(hop: Hop, row: Row): Iterable<string> | undefined {
    const { from, to, field } = hop;
    if (!hop.isBackward) return idsAlong(hop, row);
    const id = row[ID];
    const isKnown =
      this.#complete.holds(field, id) ||
      this.#isOurs(from, id) ||
      (!this.#joined.holds(field, id) &&
        !this.#joined.holds(field, '') &&
        (this.#fresh.holds(from, id) ||
          (!this.isAfresh && this.#isHeld(({ referrers }) => referrers.holds(field, id)))));
    if (!isKnown) return undefined;
    const ids = new Set(this.#referrersBy(to, field).get(id));
    for (const cell of this.ground.store.tableFor(to).lookup(field, id)) ids.add(cell.id);
    const refers = (one: Row | undefined): boolean => idsIn(one?.[field.slot]).includes(id);
    return [...ids].filter(
      (one) => refers(this.committed(to, one)) || refers(this.staged(to, one)),
    );
  }

  /** Follows paths in one of the two states. It throws `Unknown` where they leave the picture. */
  follow(side: 'committed' | 'staged'): Follow {
    return (hop, from) => {
      const ids = this.idsAfter(hop, from);
      if (!ids) throw new Unknown(hop, from[ID]);
      return [...ids].flatMap((id) => {
        if (!this.knows(hop.to, id)) throw new Unknown(hop, from[ID]);
        const row = this[side](hop.to, id);
        const isOn = row && (!hop.isBackward || idsIn(row[hop.field.slot]).includes(from[ID]));
        return isOn ? [row] : [];
      });
    };
  }

  #isOurs(model: ModelInfo, id: string): boolean {
    const edit = this.edits.get(model)?.get(id);
    return edit?.isNew === true;
  }

  #isHeld(test: (holding: Holding) => boolean): boolean {
    for (const holding of this.ground.holdings) if (test(holding)) return true;
    return false;
  }

  /** What the store's own index does not show. */
  #referrersBy(model: ModelInfo, field: Field): Ids<string> {
    const known = this.#referrers.get(field);
    if (known) return known;
    const index = new Ids<string>();
    const edited = [...(this.edits.get(model)?.values() ?? [])].map(({ stored }) => stored);
    for (const row of [...(this.given.get(model)?.values() ?? []), ...edited])
      for (const target of idsIn(row?.[field.slot])) index.add(target, (row as Row)[ID]);
    this.#referrers.set(field, index);
    return index;
  }

  #rowOf(model: ModelInfo, { id, order, values }: InstanceRecord): Row {
    const row: Row = [id, order, ...model.fields.map(({ name }) => own(values, name) ?? null)];
    return this.ground.store.extent?.hide(model, row) ?? row;
  }

  #comesOrGoes(model: ModelInfo, record: InstanceRecord, isThere: boolean): void {
    const { id } = record;
    const row = (!isThere && this.committed(model, id)) || this.#rowOf(model, record);
    this.differences.push({ model, id, rows: [row] });
    within(this.given, model).set(id, isThere ? row : undefined);
    this.left.get(model)?.delete(id);
    this.told.add(model, id);
  }

  #update(model: ModelInfo, { id, order, fields }: PackedUpdate): void {
    const known = this.committed(model, id);
    const before: (Json | undefined)[] = known ? known.slice() : [];
    const after = known ? known.slice() : (this.glimpses.get(model)?.get(id) ?? [id]).slice();
    const slots = order ? [ORDER] : [];
    if (order) after[ORDER] = order.newValue;
    this.lastOrder = Math.max(this.lastOrder, order?.newValue ?? 0);
    for (const field of model.fields) {
      const change = own(fields, field.name);
      if (!change) continue;
      const { slot } = field;
      slots.push(slot);
      if (known) after[slot] = unpackValue(known[slot] as Json, change);
      else if ('patch' in change) after[slot] = undefined;
      else [before[slot], after[slot]] = [change.oldValue, change.newValue];
      if (known || !field.target) continue;
      // No id is empty, so that stands for any.
      if ('patch' in change) this.obscure.add(model);
      for (const target of 'patch' in change ? [''] : idsIn(change.newValue))
        this.#joined.add(field, target);
    }
    if (known) within(this.given, model).set(id, after as Row);
    else within(this.glimpses, model).set(id, after);
    this.differences.push({ model, id, slots, rows: [before, after] });
    this.told.add(model, id);
  }
}
