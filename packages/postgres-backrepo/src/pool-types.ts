/** The part of a `pg` connection that the back repo uses. */
export interface PostgresClient {
  query(config: { text: string }): Promise<unknown>;
  on(event: 'error', listener: (error: Error) => void): unknown;
  off(event: 'error', listener: (error: Error) => void): unknown;
  release(destroy?: boolean): void;
}

/** A `pg.Pool`, described here so that users need not install the types of `pg`. */
export interface PostgresPool {
  readonly options: object;
  readonly totalCount: number;
  connect(callback: (error: Error | undefined, client: PostgresClient | undefined) => void): void;
}
