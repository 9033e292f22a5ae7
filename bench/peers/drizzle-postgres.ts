import { eq, sql } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/node-postgres';
import { boolean, doublePrecision, integer, pgTable, text } from 'drizzle-orm/pg-core';
import type { PoolClient } from 'pg';
import type { Rows, Service } from '../lib/store.js';
import { idAt } from '../lib/workload.js';
import { openPool } from '../subjects/raw-postgres.js';

// Drizzle leaves making tables to a separate tool.
export { openSaver } from '../subjects/raw-postgres.js';

const items = pgTable('Item', {
  id: text().primaryKey(),
  name: text().notNull(),
  email: text().notNull(),
  stock: integer().notNull(),
  price: doublePrecision().notNull(),
  active: boolean().notNull(),
});

function prepare(client: PoolClient, rows: Rows) {
  const db = drizzle({ client });
  const byId = eq(items.id, sql.placeholder('id'));
  const select = db.select().from(items).where(byId);
  const update = db
    .update(items)
    .set({ stock: sql.placeholder('stock') })
    .where(byId);
  return {
    db,
    select: (rows === 'hot' ? select.for('update') : select).prepare('select'),
    update: update.prepare('update'),
  };
}

/** Drizzle on the floor's pool, with its queries prepared once for each connection. */
export function openService(url: string, rows: Rows): Service {
  const pool = openPool(url);
  const prepared = new Map<PoolClient, ReturnType<typeof prepare>>();
  return {
    async increment(index) {
      const id = idAt(index);
      const client = await pool.connect();
      if (!prepared.has(client)) prepared.set(client, prepare(client, rows));
      const { db, select, update } = prepared.get(client);
      await db.transaction(async () => {
        const [{ stock }] = await select.execute({ id });
        await update.execute({ id, stock: stock + 1 });
      });
      client.release();
    },
  };
}
