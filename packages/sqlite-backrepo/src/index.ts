export type { Copied, LinkRow } from '@stagekit/sql-backrepo';
export { type SqliteBackRepo, type SqliteOptions, type SqliteTables, sqlite } from './sqlite.js';
