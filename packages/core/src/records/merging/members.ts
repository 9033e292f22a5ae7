import type { Json } from '../../schema/json.js';
import type { Side, Versions } from './stretches.js';

/** Two writers' edits to a set or a list of refs. */
export interface Members {
  /** Whether both changed the order of the members that stay, each in another way. */
  readonly isOrderContested: boolean;
  readonly isRemovalShared: boolean;
  /** The members that neither removed. `side` has its way if the order is contested. */
  merged(side: Side): Json[];
}

/** Members by name, which tells repeats apart. */
function named(list: readonly Json[]): Map<string, Json> {
  const counts = new Map<Json, number>();
  return new Map(
    list.map((member) => {
      counts.set(member, (counts.get(member) ?? 0) + 1);
      return [`${counts.get(member)} ${JSON.stringify(member)}`, member];
    }),
  );
}

/** Merges by member. One that is new follows the member that it followed, theirs before ours. */
export function mergeMembers(lists: Versions<readonly Json[]>): Members {
  const base = named(lists.base);
  const sides = { ours: named(lists.ours), theirs: named(lists.theirs) };
  const stays = (name: string): boolean =>
    base.has(name) && sides.ours.has(name) && sides.theirs.has(name);
  const orderIn = (members: Map<string, Json>): string[] => [...members.keys()].filter(stays);
  const [was, ours, theirs] = [base, sides.ours, sides.theirs].map((one) => orderIn(one).join());
  return {
    isOrderContested: ours !== was && theirs !== was && ours !== theirs,
    isRemovalShared: [...base.keys()].some(
      (name) => !sides.ours.has(name) && !sides.theirs.has(name),
    ),
    merged(side) {
      const lead = ours === was ? 'theirs' : theirs === was ? 'ours' : side;
      const slots = new Map<string, Json[]>([['', []]]);
      for (const name of orderIn(sides[lead])) slots.set(name, [base.get(name) as Json]);
      for (const members of [sides.theirs, sides.ours]) {
        let slot = slots.get('') as Json[];
        for (const [name, member] of members) {
          slot = slots.get(name) ?? slot;
          if (!base.has(name) && (members === sides.theirs || !sides.theirs.has(name)))
            slot.push(member);
        }
      }
      return [...slots.values()].flat();
    },
  };
}
