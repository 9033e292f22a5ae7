import type { Key, Parts } from '../../schema/fields/codec.js';
import type { AnyField } from '../../schema/fields/field-type.js';
import type { MergeFunction } from '../../schema/fields/merge-rule.js';
import { Refusal } from '../../schema/fields/refusal.js';
import { equalJson, isPlainObject, type Json, type JsonObject } from '../../schema/json.js';
import { idsIn } from '../row.js';
import { mergeList } from './lists.js';
import { mergeMembers } from './members.js';
import type { Side, Versions } from './stretches.js';
import { sumOf } from './sums.js';
import { mergeText } from './text.js';

// Every edit of either writer is in the result, or in an overlap that someone was asked about. Each
// value that is made on the way passes its type's rules; where one would not, that value is an overlap.

/** A stored value, or `undefined` for a key that is not there. */
type Part = Json | undefined;

/** A place in a field, with what each writer has there. */
export interface Overlap extends Versions<Part> {
  readonly path: readonly Key[];
  readonly type: AnyField;
}

/** The side to take wherever edits overlap at a place, or the whole value to put there. */
export type Decision = Side | { readonly stored: Json };

/**
 * Where the edits come from, which matters when both writers made the very same one. A
 * `'transaction'` must then run again, as two must not take the same job. A `'change set'` finds
 * its edit made already, even an insertion, which for two writers' `'edits'` counts twice.
 */
export type Source = 'edits' | 'transaction' | 'change set';

const COUNTED = ['int', 'bigint', 'decimal', 'number', 'duration'];

/** Merges stored values by the `.merge` rules of their type. */
export class RuleMerge {
  constructor(
    private readonly source: Source,
    private readonly decide: (overlap: Overlap) => Decision,
  ) {}

  /** What a place becomes. A container without a rule goes by parts, since it is inside one that does. */
  at(place: Overlap): Part {
    const { type, base, ours, theirs } = place;
    if (equalJson(base, ours)) return theirs;
    const rule = type.mergeRule;
    if (equalJson(base, theirs) || rule === 'last') return ours;
    if (ours === undefined || theirs === undefined) return this.#whole(place);
    if (typeof rule === 'function') return this.#valid(place, () => byFunction(place, rule));
    if (ours === null || theirs === null) return this.#whole(place);
    const { kind, tag = '' } = type.codec.describe();
    if (rule === 'sum') {
      const sum = sumOf(kind, { base: base ?? 0, ours, theirs } as Versions<number | string>);
      return this.#valid(place, () => (sum === undefined ? sum : type.store(sum)));
    }
    if (kind === 'string') return rule ? this.#text(place) : this.#whole(place);
    if (kind === 'set' || kind === 'refs') return this.#members(place, kind);
    const given = [base ?? ours, ours, theirs];
    if (kind === 'array' || (kind === 'json' && given.every(Array.isArray)))
      return this.#list(place);
    const isKeyed =
      kind === 'json'
        ? given.every(isPlainObject)
        : kind === 'union'
          ? given.every((one) => (one as JsonObject)[tag] === (ours as JsonObject)[tag])
          : type.codec.parts;
    return isKeyed ? this.#keyed(place, kind) : this.#whole(place);
  }

  /** Equal numbers overlap, since both writers may have added one. */
  #whole(place: Overlap): Part {
    const { type, ours, theirs } = place;
    const { kind } = type.codec.describe();
    const isCount =
      kind === 'json'
        ? typeof ours === 'number'
        : COUNTED.includes(kind) && (ours ?? null) !== null;
    return !isCount && this.#agree(ours, theirs) ? ours : this.#choose(place);
  }

  #agree(ours: Part, theirs: Part): boolean {
    return this.source !== 'transaction' && equalJson(ours, theirs);
  }

  #choose(place: Overlap): Part {
    const decision = this.decide(place);
    return typeof decision === 'string' ? place[decision] : decision.stored;
  }

  #valid(place: Overlap, make: () => Part): Part {
    try {
      const value = make();
      if (value !== undefined) return value;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
    return this.#choose(place);
  }

  /** The value that `make` gives for the side that is chosen, if there is anything to choose. */
  #build(place: Overlap, isContested: boolean, make: (side: Side) => Json): Part {
    const decision = isContested ? this.decide(place) : 'ours';
    if (typeof decision !== 'string') return decision.stored;
    const value = make(decision);
    try {
      if (typeof value === 'string') place.type.store(value);
      else place.type.verify(value);
      return value;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return isContested ? place[decision] : this.#choose(place);
    }
  }

  #text(place: Overlap): Part {
    const pieces = mergeText(startingFrom('', place));
    const isContested = pieces.some(
      (one) => typeof one !== 'string' && !this.#agree(one.ours, one.theirs),
    );
    return this.#build(place, isContested, (side) =>
      pieces.map((one) => (typeof one === 'string' ? one : one[side])).join(''),
    );
  }

  #members(place: Overlap, kind: 'set' | 'refs'): Part {
    const { isOrderContested, isRemovalShared, merged } = mergeMembers(
      startingFrom<Json[]>([], place),
    );
    const isContested =
      (kind === 'refs' && isOrderContested) || (this.source === 'transaction' && isRemovalShared);
    return this.#build(place, isContested, merged);
  }

  #list(place: Overlap): Part {
    const type = (place.type.codec.parts as Parts).typeAt(place.ours as Json, 0) as AnyField;
    const lists = startingFrom<Json[]>([], place);
    const pieces = mergeList(lists, this.source === 'change set').map((piece) => {
      if (Array.isArray(piece)) return piece;
      const { start, base, ours, theirs } = piece;
      if (![base, ours, theirs].every(({ length }) => length === 1))
        return this.#agree(ours, theirs) ? ours.slice() : piece;
      const item = {
        path: [...place.path, start],
        type,
        base: base[0],
        ours: ours[0],
        theirs: theirs[0],
      };
      return [(isOneItem(item) ? this.at(item) : this.#whole(item)) as Json];
    });
    return this.#build(place, !pieces.every(Array.isArray), (side) =>
      pieces.flatMap((piece) => (Array.isArray(piece) ? piece : piece[side])),
    );
  }

  #keyed(place: Overlap, kind: string): Part {
    const parts = place.type.codec.parts as Parts;
    const entriesOf = (stored: Part): Map<Key, Json> =>
      new Map(stored ? parts.entries(stored) : []);
    const [base, ours, theirs] = [
      entriesOf(place.base),
      entriesOf(place.ours),
      entriesOf(place.theirs),
    ];
    const entries: [Key, Json][] = [];
    for (const key of new Set([...theirs.keys(), ...ours.keys(), ...base.keys()])) {
      const value = this.at({
        path: [...place.path, key],
        type: parts.typeAt(place.ours as Json, key) as AnyField,
        base: base.get(key),
        ours: ours.get(key),
        theirs: theirs.get(key),
      });
      if (value !== undefined) entries.push([key, value]);
    }
    return this.#build(place, false, () => {
      if (kind === 'map') return entries;
      return kind === 'tuple' ? entries.map(([, value]) => value) : Object.fromEntries(entries);
    });
  }
}

/** Two writers who each filled a place that was absent both started from nothing. */
function startingFrom<T>(nothing: T, { base, ours, theirs }: Overlap): Versions<T> {
  return { base: base ?? nothing, ours, theirs } as Versions<T>;
}

/** An item with another `id` has replaced the one that was there, and must not take on its edits. */
function isOneItem({ base, ours, theirs }: Overlap): boolean {
  const idOf = (item: Part): Part => (item as JsonObject | null)?.id;
  return equalJson(idOf(base), idOf(ours)) && equalJson(idOf(base), idOf(theirs));
}

/** A relation can be given only ids that one of the three has, since no other is known to exist. */
function byFunction({ type, base, ours, theirs }: Overlap, rule: MergeFunction<unknown>): Part {
  if (base === undefined) return undefined;
  const value = rule(type.decode(base), type.decode(ours as Json), type.decode(theirs as Json));
  if (value === undefined) return undefined;
  if (!type.codec.relation) return type.store(value);
  const stored = type.restore(value);
  const known = new Set([base, ours, theirs].flatMap(idsIn));
  return idsIn(stored).every((id) => known.has(id)) ? stored : undefined;
}
