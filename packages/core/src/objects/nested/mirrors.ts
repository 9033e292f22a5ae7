import type { Key, Shape } from '../../schema/fields/codec.js';
import type { AnyField } from '../../schema/fields/field-type.js';
import { DATE_SETTERS } from '../../schema/fields/time.js';
import type { Json } from '../../schema/json.js';
import type { Nested } from './nested.js';
import { ArrayTraps, ObjectTraps } from './proxies.js';

// Maps, sets and dates are the real thing rather than proxies, which their native methods would
// reject. Their editing methods are shadowed by own properties, and they take no others, which
// would not be stored.

type Edit = (nested: Nested, args: unknown[], name: string) => unknown;

const owners = new WeakMap<object, Nested>();

function shadows(prototype: object, edits: Record<string, Edit>): PropertyDescriptorMap {
  const entries = Object.entries(edits).map(([name, edit]) => {
    function value(this: object, ...args: unknown[]): unknown {
      const nested = owners.get(this);
      // What a borrowed method added or deleted must be stored before an edit builds on it.
      if (nested?.isLive && 'size' in this && this.size !== (nested.stored as Json[]).length)
        nested.root.collect();
      if (nested?.beginEdit()) return edit(nested, args, name);
      return Reflect.apply(Reflect.get(prototype, name), this, args);
    }
    return [name, { value, configurable: true, writable: true }];
  });
  return Object.fromEntries(entries);
}

const memberOf = (nested: Nested): AnyField => nested.type.codec.member as AnyField;

function storeMember(nested: Nested, member: unknown): Key {
  return nested.validating(undefined, () => memberOf(nested).store(member)) as Key;
}

const clear: Edit = (nested) => nested.change([]);

const MAP = shadows(Map.prototype, {
  set(nested, [given, value]) {
    const key = storeMember(nested, given);
    nested.setPart(key, nested.storePart(key, value));
    return nested.value;
  },
  delete(nested, [key]) {
    const present = (nested.mirror as Map<unknown, unknown>).has(key);
    if (present) nested.setPart(storeMember(nested, key), undefined);
    return present;
  },
  clear,
});

const SET = shadows(Set.prototype, {
  add(nested, [member]) {
    const present = (nested.mirror as Set<unknown>).has(member);
    if (!present) nested.change((nested.stored as Json[]).concat(storeMember(nested, member)));
    return nested.value;
  },
  delete(nested, [member]) {
    if (!(nested.mirror as Set<unknown>).has(member)) return false;
    const key = storeMember(nested, member);
    nested.change((nested.stored as Json[]).filter((stored) => stored !== key));
    return true;
  },
  clear,
});

const setDatePart: Edit = (nested, args, name) => {
  const next = new Date(nested.mirror as Date);
  const time = Reflect.apply(Reflect.get(next, name), next, args);
  nested.change(nested.validating(undefined, () => nested.type.store(next)));
  return time;
};

const DATE = shadows(Date.prototype, Object.fromEntries(DATE_SETTERS.map((n) => [n, setDatePart])));

function shadowed(
  nested: Nested,
  mirror: object,
  methods: PropertyDescriptorMap,
): [object, object] {
  owners.set(Object.preventExtensions(Object.defineProperties(mirror, methods)), nested);
  return [mirror, mirror];
}

/** For each shape, an empty mirror and the value that stands for it. */
export const MIRRORS: Record<
  Shape,
  (nested: Nested, stored: Json) => [mirror: object, value: object]
> = {
  object(nested) {
    const mirror = {};
    return [mirror, new Proxy(mirror, new ObjectTraps(nested))];
  },
  array(nested) {
    const mirror: unknown[] = [];
    return [mirror, new Proxy(mirror, new ArrayTraps(nested))];
  },
  map: (nested) => shadowed(nested, new Map(), MAP),
  set: (nested) => shadowed(nested, new Set(), SET),
  date: (nested) => shadowed(nested, new Date(0), DATE),
  opaque(nested, stored) {
    const value = nested.type.decode(stored) as object;
    return [value, value];
  },
};
