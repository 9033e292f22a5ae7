import type { Run } from '../differing-runs.js';

/** One of two writers. */
export type Side = 'ours' | 'theirs';

/** Something as it was, and as each writer has it. */
export type Versions<T> = { readonly [K in 'base' | Side]: T };

/** A writer put `items` in place of the base's from `start` up to `end`. */
export interface Splice<T> {
  readonly side: Side;
  readonly start: number;
  readonly end: number;
  readonly items: readonly T[];
}

/** A stretch that both writers edited, and where it starts in the base. */
export interface Contested<T> extends Versions<readonly T[]> {
  readonly start: number;
}

/**
 * Cuts a sequence into stretches that at most one writer edited, given as their merged items, and
 * those that both did. `collide` is asked about two writers' splices that only touch.
 */
export function stretches<T>(
  versions: Versions<readonly T[]>,
  runs: Readonly<Record<Side, readonly Run[]>>,
  collide: (first: Splice<T>, second: Splice<T>) => boolean,
): (T[] | Contested<T>)[] {
  const { base } = versions;
  const splices = (['theirs', 'ours'] as const)
    .flatMap((side) =>
      runs[side].map(
        ([start, end, from, to]): Splice<T> => ({
          side,
          start,
          end,
          items: versions[side].slice(from, to),
        }),
      ),
    )
    .sort((a, b) => a.start - b.start || a.end - b.end);

  const groups: { start: number; furthest: Splice<T>; members: Splice<T>[] }[] = [];
  for (const splice of splices) {
    const group = groups.at(-1);
    const last = group?.furthest;
    const touches = last?.end === splice.start && last.side !== splice.side;
    if (group && last && (splice.start < last.end || (touches && collide(last, splice)))) {
      group.members.push(splice);
      if (splice.end >= last.end) group.furthest = splice;
    } else groups.push({ start: splice.start, furthest: splice, members: [splice] });
  }

  const result: (T[] | Contested<T>)[] = [];
  let next = 0;
  for (const { start, furthest, members } of groups) {
    const { end } = furthest;
    const versionOf = (side: Side): T[] => {
      const pieces: (readonly T[])[] = [];
      let at = start;
      for (const splice of members.filter((member) => member.side === side)) {
        pieces.push(base.slice(at, splice.start), splice.items);
        at = splice.end;
      }
      return [...pieces, base.slice(at, end)].flat();
    };
    result.push(
      base.slice(next, start),
      members.length === 1
        ? versionOf(furthest.side)
        : {
            start,
            base: base.slice(start, end),
            ours: versionOf('ours'),
            theirs: versionOf('theirs'),
          },
    );
    next = end;
  }
  result.push(base.slice(next));
  return result;
}
