import assert from 'node:assert/strict';
import Database from 'better-sqlite3';
import type { Storage } from './saving.js';

/** Checks what a subject stored, through a connection of its own. */
export function expectStored(file: string, size: number, stock: number): void {
  const db = new Database(file);
  const stored = db.prepare('select count(*) as size, sum(stock) as stock from Item').get();
  const journal = db.pragma('journal_mode', { simple: true });
  db.close();
  assert.deepEqual(stored, { size, stock });
  assert.equal(journal, 'wal');
}

/** SQLite files in the subject's folder. */
export const files: Storage = { place: (name) => `${name}.db`, expectStored };
