import type { Json } from '../json.js';
import type { ListMethod } from '../store/edit.js';
import type { View } from './view.js';

type Edit = (view: View, args: unknown[]) => unknown;

const mirrorOf = (view: View): unknown[] => view.mirror as unknown[];
const storedOf = (view: View): readonly Json[] => view.stored as Json[];

export function spliceList(
  view: View,
  method: ListMethod,
  index: number,
  count: number,
  given: readonly unknown[],
): unknown[] {
  const stored = storedOf(view);
  const added = given.map((item, at) => view.storePart(index + at, item));
  const list = { method, index, added, removed: stored.slice(index, index + count) };
  const taken = mirrorOf(view).slice(index, index + count);
  if (added.length === 0 && taken.length === 0) return taken;
  if (index === stored.length && view.root.canGrow(view)) view.root.append(view, list, given);
  else
    view.change(stored.slice(0, index).concat(added, stored.slice(index + count)), { list, given });
  return taken;
}

function reorder(view: View, method: ListMethod, order: readonly number[]): object {
  const stored = storedOf(view);
  const list = { method, index: 0, added: [], removed: [] };
  view.change(
    order.map((at) => stored[at] as Json),
    { list },
  );
  return view.value;
}

/** For the methods that have no event of their own. */
function rewrite(method: 'fill' | 'copyWithin'): Edit {
  return (view, args) => {
    const given = mirrorOf(view).slice();
    Reflect.apply(Array.prototype[method], given, args);
    view.change(
      given.map((item, at) => view.storePart(at, item)),
      { given },
    );
    return view.value;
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
  push(view, items) {
    spliceList(view, 'push', storedOf(view).length, 0, items);
    return mirrorOf(view).length;
  },
  unshift(view, items) {
    spliceList(view, 'unshift', 0, 0, items);
    return mirrorOf(view).length;
  },
  pop: (view) => spliceList(view, 'pop', Math.max(storedOf(view).length - 1, 0), 1, [])[0],
  shift: (view) => spliceList(view, 'shift', 0, 1, [])[0],
  splice(view, args) {
    const { length } = storedOf(view);
    const start = clamp(args[0], -length, length);
    const count = args.length === 1 ? length : clamp(args[1], 0, length);
    return spliceList(view, 'splice', start < 0 ? length + start : start, count, args.slice(2));
  },
  reverse: (view) => reorder(view, 'reverse', [...storedOf(view).keys()].reverse()),
  sort(view, [compare = asText]) {
    const items = mirrorOf(view);
    const order = [...items.keys()].sort((a, b) => (compare as typeof asText)(items[a], items[b]));
    return reorder(view, 'sort', order);
  },
  fill: rewrite('fill'),
  copyWithin: rewrite('copyWithin'),
};
