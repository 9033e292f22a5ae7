/** The middle value, or the mean of the middle two. */
export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

/** How many trials to discard, and how many to keep after those. */
export interface Plan {
  readonly warmUp: number;
  readonly samples: number;
}

/** The median of a trial's figures after warm-up. `turn` counts from 1. */
export async function sample(
  { warmUp, samples }: Plan,
  trial: (turn: number) => Promise<number>,
): Promise<number> {
  const figures: number[] = [];
  for (let turn = 1; turn <= warmUp + samples; turn++) figures.push(await trial(turn));
  return median(figures.slice(warmUp));
}

/** How many milliseconds `work` takes. Synchronous work is not charged for an `await`. */
export async function time(work: () => unknown): Promise<number> {
  const start = performance.now();
  const result = work();
  if (result instanceof Promise) await result;
  return performance.now() - start;
}

/** Collects garbage, so that a trial does not pay for the one before, and gives the bytes held. */
export function collect(): number {
  if (!globalThis.gc) throw new Error('Subjects need node --expose-gc.');
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}
