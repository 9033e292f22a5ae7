export type { Copied, LinkRow } from '@stagekit/sql-backrepo';
export type { PostgresPool } from './pool-types.js';
export {
  type PostgresBackRepo,
  type PostgresOptions,
  type PostgresTables,
  postgres,
} from './postgres.js';
