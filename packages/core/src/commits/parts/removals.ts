import { restricted } from '../../objects/edits/add.js';
import { referrersOf, remove } from '../../objects/edits/remove.js';
import { idsIn } from '../../records/row.js';
import { IntegrityError } from '../../schema/errors.js';
import { invalid } from '../../schema/fields/refusal.js';
import { type ModelInfo, onDeleteOf } from '../../schema/model-info.js';
import type { Include } from '../../schema/queries/includes.js';
import type { Delta, Place } from '../../state/delta.js';
import type { Store } from '../../state/store.js';
import { write } from '../../state/writes.js';
import { Holding, Ids } from './holding.js';
import type { Picture } from './picture.js';
import { hold, type Need } from './reaching.js';
import type { Surveyor } from './survey.js';

// `remove` applies the `onDelete` rules to the rows at hand. The rest of the referrers are fetched
// afterwards, before a commit at the latest, and the rules are then applied to them too.

/** A hop back along each ref that can point at a model, but for those that are hidden. */
export function inboundOf(store: Store, from: ModelInfo): Include[] {
  return store.models
    .inbound(from)
    .filter(({ model, field }) => !store.extent?.hiddenIn(model).includes(field))
    .map(({ model: to, field }) => ({
      hop: { from, to, field, name: field.name, isBackward: true },
      next: [],
    }));
}

/** Holds whatever refers to the instances that the store has removed. */
export function surveyRemovals(picture: Picture): Surveyor {
  const { store } = picture.ground;
  return {
    step(): Holding | Need[] {
      const removed = new Ids<ModelInfo>();
      for (const { table, id } of store.gonePlaces()) removed.add(table.model, id);
      const holding = new Holding();
      const needs = [...removed].flatMap(([model, ids]) =>
        hold(picture, holding, model, ids, inboundOf(store, model)),
      );
      // What the reader has lost the right to has no referrers to fetch. Its removal will be refused.
      for (const [model, ids] of holding.absent)
        for (const { hop } of inboundOf(store, model))
          for (const id of ids) holding.referrers.add(hop.field, id);
      return needs.length > 0 ? needs : holding;
    },
  };
}

/** Applies the rules to referrers that have arrived. What a rule forbids is left for the commit to refuse. */
export function followRemovals(store: Store): void {
  const { journal } = store;
  for (const place of store.gonePlaces()) {
    if (referrersOf(place.table, place.id).length === 0) continue;
    journal.cause = place;
    try {
      journal.run(() => release(store, place));
    } catch (error) {
      if (!(error instanceof IntegrityError)) throw error;
    } finally {
      journal.cause = undefined;
    }
  }
}

function release(store: Store, { table, id }: Place): void {
  const referrers = referrersOf(table, id);
  const doomed = referrers.filter(([, field]) => onDeleteOf(field) === 'cascade');
  remove(store, new Set(doomed.map(([cell]) => cell)));
  for (const [cell, field] of referrers) {
    if (!cell.table || onDeleteOf(field) !== 'clear') continue;
    const rest = field.many ? idsIn(cell.row[field.slot]).filter((one) => one !== id) : null;
    try {
      if (rest) field.type.verify(rest);
    } catch (error) {
      throw invalid(cell.key, field.name, error);
    }
    write(store.journal, cell, field.slot, rest);
  }
}

/** Refuses changes that remove what is still referred to. */
export function verifyRemovals(deltas: readonly Delta[]): void {
  for (const { table, id, row } of deltas) {
    const [[cell, field] = []] = row ? [] : referrersOf(table, id);
    if (cell) throw restricted(table, id, `${cell.title} ${field?.name}`);
  }
}
