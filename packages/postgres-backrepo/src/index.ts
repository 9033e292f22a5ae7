export {
  type PostgresBackRepo,
  type PostgresOptions,
  type PostgresTables,
  postgres,
} from './postgres.js';
