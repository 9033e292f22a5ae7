// Two replicas of the service share one SQLite file, and 20 customers want its 5 kettles at once.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Stage } from 'stagekit';
import { sqlite } from 'stagekit/sqlite';
import { cancelOrder, placeOrder, type Receipt, Refusal, type Shop } from './handlers.js';
import * as models from './models.js';
import { Product } from './models.js';

const folder = mkdtempSync(join(tmpdir(), 'orders-'));
const open = (): Promise<Shop> => Stage.open(models, { backRepo: sqlite(join(folder, 'shop.db')) });

const east = await open();
const kettle = east.add(
  new Product({ id: 'kettle', name: 'Kettle', priceInCents: 3900, stock: 5 }),
);
await east.commit({ message: 'Stock the shop' });
const west = await open();

async function buy(customer: number): Promise<Receipt[]> {
  const basket = { email: `customer${customer}@example.com`, quantities: { kettle: 1 } };
  try {
    return [await placeOrder(customer % 2 === 0 ? east : west, basket)];
  } catch (error) {
    if (error instanceof Refusal) return [];
    throw error;
  }
}

const receipts = (await Promise.all(Array.from({ length: 20 }, (_, n) => buy(n)))).flat();
await east.pull();
console.log(`${receipts.length} of 20 orders were placed, and ${kettle.stock} kettles are left.`);

for (const { id } of receipts.slice(0, 2)) await cancelOrder(east, id);
console.log(`After 2 cancellations, ${kettle.stock} kettles are left.`);

for (const { revision, message } of await east.log()) console.log(`  ${revision}  ${message}`);

await Promise.all([east.close(), west.close()]);
rmSync(folder, { recursive: true });
