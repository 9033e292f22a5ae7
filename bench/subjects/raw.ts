import Database from 'better-sqlite3';
import type { Saver, Service } from '../lib/store.js';
import { idAt, type Values } from '../lib/workload.js';

/** A connection with Stagekit's pragmas. */
export function openDatabase(file: string): Database.Database {
  const db = new Database(file);
  db.pragma('journal_mode = WAL');
  db.pragma('synchronous = FULL');
  db.pragma('foreign_keys = ON');
  return db;
}

/** The floor on disk: prepared statements in one transaction. */
export function openSaver(file: string): Saver {
  const db = openDatabase(file);
  db.exec(`create table if not exists Item (
    id text primary key, name text not null, email text not null,
    stock integer not null, price real not null, active integer not null
  )`);
  const insert = db.prepare('insert into Item values (?, ?, ?, ?, ?, ?)');
  const update = db.prepare('update Item set stock = ? where id = ?');
  return {
    create: db.transaction((values: readonly Values[]) => {
      for (const { id, name, email, stock, price, active } of values) {
        insert.run(id, name, email, stock, price, active ? 1 : 0);
      }
    }),
    update: db.transaction((edits: Parameters<Saver['update']>[0]) => {
      for (const [id, stock] of edits) update.run(stock, id);
    }),
    all: () => db.prepare<[], { stock: number }>('select * from Item').all(),
    close: () => db.close(),
  };
}

/** The floor for a service: a transaction of two prepared statements for each call. */
export function openService(file: string): Service {
  const db = openDatabase(file);
  const select = db.prepare('select stock from Item where id = ?').pluck();
  const update = db.prepare('update Item set stock = ? where id = ?');
  const increment = db.transaction((index: number) => {
    const id = idAt(index);
    update.run((select.get(id) as number) + 1, id);
  });
  return { increment: increment.immediate };
}
