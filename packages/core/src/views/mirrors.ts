import type { Key, Shape } from '../fields/codec.js';
import type { AnyField } from '../fields/field-type.js';
import { DATE_SETTERS } from '../fields/time.js';
import type { Json } from '../json.js';
import { ArrayTraps, ObjectTraps } from './proxies.js';
import type { View } from './view.js';

// Maps, sets and dates are the real thing rather than proxies, which their native methods would
// reject. Their editing methods are shadowed by own properties, and they take no others, which
// would not be stored.

type Edit = (view: View, args: unknown[], name: string) => unknown;

const owners = new WeakMap<object, View>();

function shadows(prototype: object, edits: Record<string, Edit>): PropertyDescriptorMap {
  const entries = Object.entries(edits).map(([name, edit]) => {
    function value(this: object, ...args: unknown[]): unknown {
      const view = owners.get(this);
      // What a borrowed method added or deleted must be stored before an edit builds on it.
      if (view?.isLive && 'size' in this && this.size !== (view.stored as Json[]).length)
        view.root.collect();
      if (view?.beginEdit()) return edit(view, args, name);
      return Reflect.apply(Reflect.get(prototype, name), this, args);
    }
    return [name, { value, configurable: true, writable: true }];
  });
  return Object.fromEntries(entries);
}

const memberOf = (view: View): AnyField => view.type.codec.member as AnyField;

function storeMember(view: View, member: unknown): Key {
  return view.validating(undefined, () => memberOf(view).store(member)) as Key;
}

const clear: Edit = (view) => view.change([]);

const MAP = shadows(Map.prototype, {
  set(view, [given, value]) {
    const key = storeMember(view, given);
    view.setPart(key, view.storePart(key, value));
    return view.value;
  },
  delete(view, [key]) {
    const present = (view.mirror as Map<unknown, unknown>).has(key);
    if (present) view.setPart(storeMember(view, key), undefined);
    return present;
  },
  clear,
});

const SET = shadows(Set.prototype, {
  add(view, [member]) {
    const present = (view.mirror as Set<unknown>).has(member);
    if (!present) view.change((view.stored as Json[]).concat(storeMember(view, member)));
    return view.value;
  },
  delete(view, [member]) {
    if (!(view.mirror as Set<unknown>).has(member)) return false;
    const key = storeMember(view, member);
    view.change((view.stored as Json[]).filter((stored) => stored !== key));
    return true;
  },
  clear,
});

const setDatePart: Edit = (view, args, name) => {
  const next = new Date(view.mirror as Date);
  const time = Reflect.apply(Reflect.get(next, name), next, args);
  view.change(view.validating(undefined, () => view.type.store(next)));
  return time;
};

const DATE = shadows(Date.prototype, Object.fromEntries(DATE_SETTERS.map((n) => [n, setDatePart])));

function shadowed(view: View, mirror: object, methods: PropertyDescriptorMap): [object, object] {
  owners.set(Object.preventExtensions(Object.defineProperties(mirror, methods)), view);
  return [mirror, mirror];
}

/** For each shape, an empty mirror and the value that stands for it. */
export const MIRRORS: Record<Shape, (view: View, stored: Json) => [mirror: object, value: object]> =
  {
    object(view) {
      const mirror = {};
      return [mirror, new Proxy(mirror, new ObjectTraps(view))];
    },
    array(view) {
      const mirror: unknown[] = [];
      return [mirror, new Proxy(mirror, new ArrayTraps(view))];
    },
    map: (view) => shadowed(view, new Map(), MAP),
    set: (view) => shadowed(view, new Set(), SET),
    date: (view) => shadowed(view, new Date(0), DATE),
    opaque(view, stored) {
      const value = view.type.decode(stored) as object;
      return [value, value];
    },
  };
