import type { Terms } from './back-repo.js';

/** An order after the shift with which a request landed past other writers' additions. */
export function shiftOrder(order: number, { lastOrder }: Terms, shift: number): number {
  return order > lastOrder ? order + shift : order;
}
