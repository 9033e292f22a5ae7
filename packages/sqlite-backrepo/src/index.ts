export { type SqliteBackRepo, type SqliteOptions, type SqliteTables, sqlite } from './sqlite.js';
