export type { Copied, LinkRow } from '@stagekit/sql-backrepo';
export {
  type PostgresBackRepo,
  type PostgresOptions,
  type PostgresTables,
  postgres,
} from './postgres.js';
