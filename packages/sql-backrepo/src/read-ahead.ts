import type { SqlSession } from './driver.js';

/** Gives what a read found. It reads once, however often it is called. */
export type Ahead<T> = () => Promise<T>;

/**
 * A read that may turn out to be needed. Where statements travel together it starts now, which
 * costs no round trip, and elsewhere when it is asked for. Only those who ask see it fail.
 */
export function readAhead<T>(session: SqlSession, read: () => Promise<T>): Ahead<T> {
  let reading = session.pipeline && read();
  reading?.catch(() => {});
  return () => (reading ??= read());
}
