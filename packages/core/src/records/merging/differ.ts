import { diffIndices } from 'node-diff3';
import { differingRuns, type Probe, type Run } from '../differing-runs.js';

/** The steps that exact comparison may take, for one stretch and for a whole value. */
const MOST_STEPS_AT_ONCE = 5_000_000;
const MOST_STEPS = 50_000_000;
const WINDOW = 4;
/** Unevenly spaced, so that edits at regular intervals do not hide all that is unchanged. */
const PROBES = [8, 1].flatMap((windows) =>
  [0.5, 0.37, 0.61, 0.23, 0.79, 0.11, 0.93].map((place): Probe => [place, windows]),
);

/**
 * Finds the edits to one text or list. node-diff3 finds the least, in up to cubic time, so a long
 * stretch is first split around what is unchanged. One that is still too costly counts as one edit,
 * which can make an overlap of edits that are merely close, and never hides one.
 */
export class Differ {
  #stepsLeft = MOST_STEPS;

  /** The runs in which two sequences of tokens differ, in order. */
  runs(before: readonly string[], after: readonly string[]): Run[] {
    let [start, end, to] = [0, before.length, after.length];
    while (start < end && start < to && before[start] === after[start]) start++;
    for (; start < end && start < to && before[end - 1] === after[to - 1]; end--) to--;
    if (start === end && start === to) return [];
    const same = (a: number, b: number): boolean => before[a] === after[b];
    return (
      this.#least(before, after, [start, end, start, to]) ??
      differingRuns(before.length, after.length, same, WINDOW, PROBES).flatMap(
        (run) => this.#least(before, after, run) ?? [run],
      )
    );
  }

  #least(before: readonly string[], after: readonly string[], run: Run): Run[] | undefined {
    const [start, end, from, to] = run;
    if (start === end || from === to) return [run];
    const [old, now] = [before.slice(start, end), after.slice(from, to)];
    const counts = new Map<string, number>();
    for (const token of now) counts.set(token, (counts.get(token) ?? 0) + 1);
    const matches = old.reduce((sum, token) => sum + (counts.get(token) ?? 0), 0);
    const steps = matches * Math.min(old.length, now.length);
    if (steps > Math.min(this.#stepsLeft, MOST_STEPS_AT_ONCE)) return undefined;
    this.#stepsLeft -= steps;
    return diffIndices(old, now).map(({ buffer1: [a, removed], buffer2: [b, added] }) => [
      start + a,
      start + a + removed,
      from + b,
      from + b + added,
    ]);
  }
}

/** Runs, each made one with the one before where `joins` says so. */
export function fused(
  runs: readonly Run[],
  joins: (before: Run, run: Run, at: number) => boolean,
): Run[] {
  const result: Run[] = [];
  runs.forEach((run, at) => {
    const last = result.at(-1);
    if (last && joins(last, run, at))
      result[result.length - 1] = [last[0], run[1], last[2], run[3]];
    else result.push(run);
  });
  return result;
}
