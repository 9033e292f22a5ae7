export type { Copied } from './copy.js';
export type {
  ColumnType,
  Definition,
  IndexPlace,
  QueryDialect,
  Rebuild,
  SqlDialect,
} from './dialect.js';
export type { SqlDriver, SqlPipeline, SqlSession, TransactionMode } from './driver.js';
export type { Column, CompoundIndex, IndexPart, Table } from './layout.js';
export { type Clause, clause, parameter } from './selecting/clause.js';
export { type Contents, type MigrateBackOptions, SqlBackRepo } from './sql-back-repo.js';
export type { LinkRow, NativeTypes, TablesOf } from './table-types.js';
