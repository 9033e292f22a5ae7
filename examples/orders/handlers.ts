import type { Stage } from 'stagekit';
import type * as models from './models.js';
import { Order, OrderLine, Product } from './models.js';

export type Shop = Stage<typeof models>;

export interface Basket {
  email: string;
  /** How many of each product, by its id. */
  quantities: Record<string, number>;
}

export interface Receipt {
  id: string;
  totalInCents: number;
}

/** A request that the shop turns down. */
export class Refusal extends Error {}

/**
 * Takes the whole basket or none of it. A throw discards the draft, and when another request takes
 * the same stock first, the function is run again on what is left.
 */
export function placeOrder(shop: Shop, { email, quantities }: Basket): Promise<Receipt> {
  return shop.transaction(
    async (draft) => {
      const order = draft.add(new Order({ email }));
      for (const [id, quantity] of Object.entries(quantities)) {
        const product = draft.get(Product, id);
        if (!product) throw new Refusal(`There is no product ${id}.`);
        if (product.stock < quantity) throw new Refusal(`${product.name}: ${product.stock} left.`);
        draft.add(new OrderLine({ order, product, quantity, priceInCents: product.priceInCents }));
        product.stock -= quantity;
      }
      if (order.lines.length === 0) throw new Refusal('The basket is empty.');
      return { id: order.id, totalInCents: order.totalInCents };
    },
    { message: 'Place an order' },
  );
}

/** Puts an order's stock back, once, however many times it is asked. */
export async function cancelOrder(shop: Shop, id: string): Promise<void> {
  await shop.transaction(
    async (draft) => {
      const order = draft.get(Order, id);
      if (!order) throw new Refusal(`There is no order ${id}.`);
      if (order.status === 'cancelled') return;
      order.status = 'cancelled';
      for (const { product, quantity } of order.lines) product.stock += quantity;
    },
    { message: 'Cancel an order' },
  );
}
