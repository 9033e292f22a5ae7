import type { Terms } from './back-repo.js';
import type { ChangeSet } from './change-set.js';

/** An order after the shift with which a request landed past other writers' additions. */
export function shiftOrder(order: number, { lastOrder }: Terms, shift: number): number {
  return order > lastOrder ? order + shift : order;
}

/** Changes with their new orders shifted. */
export function shifted(
  { added, updated, removed }: ChangeSet,
  terms: Terms,
  shift: number,
): ChangeSet {
  const move = (order: number): number => shiftOrder(order, terms, shift);
  return {
    added: added.map((record) => ({ ...record, order: move(record.order) })),
    updated: updated.map(({ order, ...update }) =>
      order ? { ...update, order: { ...order, newValue: move(order.newValue) } } : update,
    ),
    removed,
  };
}
