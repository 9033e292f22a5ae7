import type { PostgresPool } from './pool-types.js';

/** The arguments of `postgres`, with their defaults filled in. */
export interface Settings {
  readonly source: string | PostgresPool;
  /** How messages name the stage. It holds no password. */
  readonly label: string;
  readonly schema: string;
  readonly timeout: number;
  readonly listen: boolean;
  readonly pollInterval: number;
  readonly readOnly: boolean;
  readonly onStatement: ((sql: string) => void) | undefined;
}
