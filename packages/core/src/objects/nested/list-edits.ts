import type { Json } from '../../schema/json.js';
import type { ListMethod } from '../../state/edit.js';
import type { Nested } from './nested.js';

type Edit = (nested: Nested, args: unknown[]) => unknown;

const mirrorOf = (nested: Nested): unknown[] => nested.mirror as unknown[];
const storedOf = (nested: Nested): readonly Json[] => nested.stored as Json[];

export function spliceList(
  nested: Nested,
  method: ListMethod,
  index: number,
  count: number,
  given: readonly unknown[],
): unknown[] {
  const stored = storedOf(nested);
  const added = given.map((item, at) => nested.storePart(index + at, item));
  const list = { method, index, added, removed: stored.slice(index, index + count) };
  const taken = mirrorOf(nested).slice(index, index + count);
  if (added.length === 0 && taken.length === 0) return taken;
  if (index === stored.length && nested.root.canGrow(nested))
    nested.root.append(nested, list, given);
  else
    nested.change(stored.slice(0, index).concat(added, stored.slice(index + count)), {
      list,
      given,
    });
  return taken;
}

function reorder(nested: Nested, method: ListMethod, order: readonly number[]): object {
  const stored = storedOf(nested);
  const list = { method, index: 0, added: [], removed: [] };
  nested.change(
    order.map((at) => stored[at] as Json),
    { list },
  );
  return nested.value;
}

/** For the methods that have no event of their own. */
function rewrite(method: 'fill' | 'copyWithin'): Edit {
  return (nested, args) => {
    const given = mirrorOf(nested).slice();
    Reflect.apply(Array.prototype[method], given, args);
    nested.change(
      given.map((item, at) => nested.storePart(at, item)),
      { given },
    );
    return nested.value;
  };
}

function clamp(value: unknown, low: number, high: number): number {
  return Math.min(Math.max(Math.trunc(Number(value)) || 0, low), high);
}

function asText(a: unknown, b: unknown): number {
  return String(a) < String(b) ? -1 : Number(String(a) > String(b));
}

/** Each array method that edits, as one operation. */
export const LIST_EDITS: Readonly<Record<string, Edit>> = {
  push(nested, items) {
    spliceList(nested, 'push', storedOf(nested).length, 0, items);
    return mirrorOf(nested).length;
  },
  unshift(nested, items) {
    spliceList(nested, 'unshift', 0, 0, items);
    return mirrorOf(nested).length;
  },
  pop: (nested) => spliceList(nested, 'pop', Math.max(storedOf(nested).length - 1, 0), 1, [])[0],
  shift: (nested) => spliceList(nested, 'shift', 0, 1, [])[0],
  splice(nested, args) {
    const { length } = storedOf(nested);
    const start = clamp(args[0], -length, length);
    const count = args.length === 1 ? length : clamp(args[1], 0, length);
    return spliceList(nested, 'splice', start < 0 ? length + start : start, count, args.slice(2));
  },
  reverse: (nested) => reorder(nested, 'reverse', [...storedOf(nested).keys()].reverse()),
  sort(nested, [compare = asText]) {
    const items = mirrorOf(nested);
    const order = [...items.keys()].sort((a, b) => (compare as typeof asText)(items[a], items[b]));
    return reorder(nested, 'sort', order);
  },
  fill: rewrite('fill'),
  copyWithin: rewrite('copyWithin'),
};
