export { deleteIndexedDb } from './database.js';
export { indexedDb } from './indexed-db.js';
