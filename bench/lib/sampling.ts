/** The middle value, or the mean of the middle two. */
export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

/** The most trials to discard, and the most to keep after those. */
export interface Plan {
  readonly warmUp: number;
  readonly samples: number;
  /** The time that warming up is allowed, even in a run that allows less. */
  readonly warmUpMs?: number;
}

/** How long a subject may warm up for, and then sample for. */
export const PHASE_MS = Number(process.env.STAGEKIT_BENCH_PHASE_MS ?? 3000);
const LEAST_SAMPLES = Number(process.env.STAGEKIT_BENCH_LEAST_SAMPLES ?? 3);

/**
 * The median of a trial's figures after warm-up. `turn` counts from 1. For a slow subject each
 * phase ends early, though never before one trial is discarded and the least number are kept.
 */
export async function sample(
  { warmUp, samples, warmUpMs = 0 }: Plan,
  trial: (turn: number) => Promise<number>,
): Promise<number> {
  let turn = 0;
  const phase = async (least: number, most: number, ms: number): Promise<number[]> => {
    const figures: number[] = [];
    const end = performance.now() + ms;
    while (figures.length < least || (figures.length < most && performance.now() < end)) {
      figures.push(await trial(++turn));
    }
    return figures;
  };
  await phase(1, warmUp, Math.max(PHASE_MS, warmUpMs));
  return median(await phase(LEAST_SAMPLES, samples, PHASE_MS));
}

/** How many milliseconds `work` takes. Synchronous work is not charged for an `await`. */
export async function time(work: () => unknown): Promise<number> {
  const start = performance.now();
  const result = work();
  if (result instanceof Promise) await result;
  return performance.now() - start;
}

const residents: unknown[] = [];

/**
 * Keeps data alive to the end of the process. When the last object of a shape is collected, V8 drops
 * the code that it optimised for it, so each trial would start cold, as no running program does.
 */
export function keepWarm(data: unknown): void {
  residents.push(data);
}

/** Collects garbage, so that a trial does not pay for the one before, and gives the bytes held. */
export function collect(): number {
  if (!globalThis.gc) throw new Error('Subjects need node --expose-gc.');
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}
