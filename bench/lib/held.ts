import assert from 'node:assert/strict';
import { collect, sample, time } from './sampling.js';
import { scattered } from './workload.js';

/** How many instances a loop holds. */
export const HELD = 1000;

/**
 * Loops over instances that are already found. Each subject has them in its own source, so that no
 * call stands between the loop and the field. What they give is checked, so none can be left out.
 */
export interface Held {
  /** Sums the field over `passes` passes, in 32 bits, since a sum in floats would slow the floor. */
  read(passes: number): number;
  /** Gives the field `next`, `next + 1` and so on over `passes` passes, and returns the one after. */
  write(passes: number, next: number): number;
}

/** Has one function hear the new value of each write, synchronously. */
export type Listen = (listener: (value: number) => void) => void;

const PASSES = 100;
/** On Node 24 even the floor's first dozen turns can be ten times slower than the rest. */
const PLAN = { warmUp: 300, samples: 301, warmUpMs: 1500 };
/** Above every value in a workload, so that each write is a change. */
const FIRST = 10_000_000;

const nanosecondsEach = (ms: number): number => (1e6 * ms) / (PASSES * HELD);

/** The ones to hold, spread over all that there are. */
export function someOf<T>(all: readonly T[]): T[] {
  return Array.from({ length: HELD }, (_, at) => all[scattered(at, all.length)] as T);
}

/** Nanoseconds for a read. `sum` is what one pass should give. */
export function timeReads(held: Held, sum: number): Promise<number> {
  collect();
  return sample(PLAN, async () => {
    let found = 0;
    const ms = await time(() => {
      found = held.read(PASSES);
    });
    assert.equal(found, (PASSES * sum) | 0);
    return nanosecondsEach(ms);
  });
}

/** Nanoseconds for a write that one listener hears. */
export function timeWrites(held: Held, listen: Listen): Promise<number> {
  const heard = { calls: 0, last: 0 };
  listen((value) => {
    heard.calls++;
    heard.last = value;
  });
  let next = FIRST;
  let sum: number | undefined;
  collect();
  return sample(PLAN, async (turn) => {
    const ms = await time(() => {
      next = held.write(PASSES, next);
    });
    assert.deepEqual(heard, { calls: turn * PASSES * HELD, last: FIRST + heard.calls - 1 });
    // Each turn leaves every instance higher than the last did, by the number of writes in a turn.
    const found = held.read(1);
    if (sum !== undefined) assert.equal(found, (sum + HELD * PASSES * HELD) | 0);
    sum = found;
    return nanosecondsEach(ms);
  });
}
