/** The items from `start` up to `end` of one sequence gave way to those from `from` up to `to`. */
export type Run = readonly [start: number, end: number, from: number, to: number];

/** Where in the new items to look for a stretch that both sequences have, and how many windows long. */
export type Probe = readonly [place: number, windows: number];

/** A long one comes first, because a short one may match by chance. */
const PROBES: readonly Probe[] = [
  [0.5, 8],
  [0.25, 8],
  [0.75, 8],
  [0.5, 1],
];
const MOST_SPLITS = 1000;

/**
 * The runs in which two sequences differ, in order. It trims what they share at both ends, and
 * splits the rest around `window` shared items. That is near linear, and finds scattered edits and
 * moves, though not always the shortest account of them.
 */
export function differingRuns(
  oldLength: number,
  newLength: number,
  same: (oldAt: number, newAt: number) => boolean,
  window: number,
  probes = PROBES,
): Run[] {
  const runs: Run[] = [];
  const pending: Run[] = [[0, oldLength, 0, newLength]];
  let splits = 0;

  /** The match nearest to where the probe would be, had nothing moved. */
  const findShared = (
    [start, end, from, to]: Run,
    [probe, windows]: Probe,
  ): [number, number] | undefined => {
    const size = Math.min(window * windows, (to - from) >> 2 || 1);
    const newAt = from + Math.floor((to - from - size) * probe);
    const expected = start + Math.floor((end - start - size) * probe);
    for (let step = 0; step <= 2 * (end - start); step++) {
      const oldAt = expected + (step % 2 ? -(step + 1) / 2 : step / 2);
      if (oldAt < start || oldAt + size > end) continue;
      let matched = 0;
      while (matched < size && same(oldAt + matched, newAt + matched)) matched++;
      if (matched === size) return [oldAt, newAt];
    }
    return undefined;
  };

  for (let next = pending.pop(); next; next = pending.pop()) {
    let [start, end, from, to] = next;
    for (; start < end && from < to && same(start, from); start++) from++;
    for (; start < end && from < to && same(end - 1, to - 1); end--) to--;
    const run: Run = [start, end, from, to];
    let shared: [number, number] | undefined;
    if (start < end && from < to && splits++ < MOST_SPLITS)
      for (const probe of probes) shared ??= findShared(run, probe);
    if (shared) pending.push([shared[0], end, shared[1], to], [start, shared[0], from, shared[1]]);
    else if (start < end || from < to) runs.push(run);
  }
  return runs;
}
