import { join } from 'node:path';
import { Stage, ValidationError } from 'stagekit';
import { expect, test } from 'vitest';
import { root } from '../../scripts/lib/workspace.js';
import { runProgram } from '../../test/support/user-project.js';
import { cancelOrder, placeOrder, Refusal } from './handlers.js';
import * as models from './models.js';
import { Order, Product } from './models.js';

const email = 'customer@example.com';

async function openShop() {
  const shop = await Stage.open(models);
  shop.add(new Product({ id: 'kettle', name: 'Kettle', priceInCents: 3900, stock: 5 }));
  shop.add(new Product({ id: 'mug', name: 'Mug', priceInCents: 800, stock: 2 }));
  await shop.commit();
  return shop;
}

const stock = (shop) => shop.all(Product).map((product) => product.stock);

test('an order takes its stock and is priced', async () => {
  const shop = await openShop();
  const receipt = await placeOrder(shop, { email, quantities: { kettle: 1, mug: 2 } });
  expect(receipt.totalInCents).toBe(5500);
  expect(shop.get(Order, receipt.id).lines).toHaveLength(2);
  expect(stock(shop)).toEqual([4, 0]);
});

test.each([
  ['too many', { kettle: 1, mug: 3 }, Refusal],
  ['an unknown product', { kettle: 1, teapot: 1 }, Refusal],
  ['a negative quantity', { kettle: 1, mug: -1 }, ValidationError],
  ['nothing', {}, Refusal],
])('an order for %s leaves no trace', async (_, quantities, error) => {
  const shop = await openShop();
  await expect(placeOrder(shop, { email, quantities })).rejects.toThrow(error);
  expect([stock(shop), shop.count(Order), shop.revision]).toEqual([[5, 2], 0, 1]);
});

test('cancelling twice at once returns the stock once', async () => {
  const shop = await openShop();
  const { id } = await placeOrder(shop, { email, quantities: { kettle: 2 } });
  await Promise.all([cancelOrder(shop, id), cancelOrder(shop, id)]);
  expect(stock(shop)).toEqual([5, 2]);
});

test('two replicas in a rush sell exactly what there is', () => {
  const output = runProgram(root, join(import.meta.dirname, 'rush.ts'));
  expect(output).toContain('5 of 20 orders were placed, and 0 kettles are left.');
  expect(output).toContain('After 2 cancellations, 2 kettles are left.');
});
