import { eq, sql } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/better-sqlite3';
import { integer, real, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import type { Service } from '../lib/store.js';
import { idAt } from '../lib/workload.js';
import { openDatabase } from '../subjects/raw.js';

// Drizzle leaves making tables to a separate tool.
export { openSaver } from '../subjects/raw.js';

const items = sqliteTable('Item', {
  id: text().primaryKey(),
  name: text().notNull(),
  email: text().notNull(),
  stock: integer().notNull(),
  price: real().notNull(),
  active: integer({ mode: 'boolean' }).notNull(),
});

/** Drizzle on a SQLite file, with its queries prepared once. */
export function openService(file: string): Service {
  const db = drizzle(openDatabase(file));
  const byId = eq(items.id, sql.placeholder('id'));
  const select = db.select().from(items).where(byId).prepare();
  const update = db
    .update(items)
    .set({ stock: sql.placeholder('stock') })
    .where(byId)
    .prepare();
  return {
    increment(index) {
      const id = idAt(index);
      const change = () => update.run({ id, stock: select.get({ id }).stock + 1 });
      db.transaction(change, { behavior: 'immediate' });
    },
  };
}
