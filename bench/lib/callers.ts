import assert from 'node:assert/strict';
import { type ChildProcess, fork } from 'node:child_process';
import { libraryAt, type Rows } from './store.js';
import { scattered } from './workload.js';

/** How many rows the callers share out. */
export const ROWS = 10_000;

/** Callers in one process, each of which waits for its transaction before it starts the next. */
export interface Group {
  /** The library, from `bench/`. */
  readonly path: string;
  readonly place: string;
  readonly rows: Rows;
  /** Which of all the callers are here. That decides the rows that each owns. */
  readonly numbers: readonly number[];
  readonly total: number;
  /** Whether each opens the library for itself, as a client does. */
  readonly opensEach?: boolean;
}

/** Makes transactions for so many milliseconds, and gives the milliseconds that each took. */
export type Callers = (ms: number) => Promise<number[]>;

/** Opens a group in this process. */
export async function callersHere(group: Group): Promise<Callers> {
  const { path, place, rows, numbers, total, opensEach } = group;
  const { openService } = await libraryAt(path);
  const shared = opensEach ? undefined : await openService(place, rows);
  const owned = Math.floor(ROWS / total);
  const calls: (() => unknown)[] = [];
  for (const number of numbers) {
    const service = shared ?? (await openService(place, rows));
    let made = 0;
    calls.push(() =>
      service.increment(rows === 'hot' ? 0 : number * owned + scattered(made++, owned)),
    );
  }
  return async (ms) => {
    const latencies: number[] = [];
    const end = performance.now() + ms;
    const repeat = async (call: () => unknown): Promise<void> => {
      for (let start = performance.now(); start < end; ) {
        // After a synchronous call this lets the others go first, so that waiting counts for it too.
        await call();
        const now = performance.now();
        latencies.push(now - start);
        start = now;
      }
    };
    await Promise.all(calls.map(repeat));
    return latencies;
  };
}

function answer(child: ChildProcess): Promise<number[]> {
  return new Promise((resolve, reject) => {
    const fail = (): void => reject(new Error('A process of callers failed.'));
    child.once('exit', fail).once('message', (latencies) => {
      child.off('exit', fail);
      assert(Array.isArray(latencies));
      resolve(latencies);
    });
  });
}

/** Opens a group in a process of its own, which ends with this one. */
export async function callersApart(group: Group): Promise<Callers> {
  const child = fork(new URL('./caller-process.ts', import.meta.url), [JSON.stringify(group)]);
  await answer(child);
  return (ms) => {
    child.send(ms);
    return answer(child);
  };
}
