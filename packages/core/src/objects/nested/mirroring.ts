import type { Key } from '../../schema/fields/codec.js';
import type { AnyField } from '../../schema/fields/field-type.js';
import { shown } from '../../schema/fields/identity.js';
import { equalJson, type Json } from '../../schema/json.js';
import type { Detail } from '../../state/edit.js';
import { fillMirror } from './fill.js';
import { MIRRORS } from './mirrors.js';
import { Nested } from './nested.js';
import type { NestedField } from './nested-field.js';
import { patchKey, patchRun } from './quick-refill.js';
import { editedInPlace, holdsItsPlace, unchangedItems } from './same-item.js';
import { isNative } from './unseen-edits.js';

/** The rest of an edit's path, or nothing for a change that did not come through a nested value. */
export type Route = Pick<Detail, 'path' | 'inPlace'> | undefined;

const ELSEWHERE: Route = { path: [], inPlace: false };
const LONGEST_PAST = 50;

/** Keeps the nested values of one field equal to its stored value, and as many of them live as it can. */
export class Mirroring {
  /** Nested values that have left the field, by what they show, so that one that returns is live again. */
  readonly #retired = new WeakMap<object, Nested>();
  /** List items by what they showed before an edit, so that a discard finds them again. */
  #edited: WeakMap<object, Nested> | undefined;
  hasOpaque = false;
  hasNative = false;

  constructor(private readonly root: NestedField) {}

  /** A nested value of `stored`: one that showed it before, or a new one. */
  obtain(type: AnyField, stored: Json): Nested {
    const former = this.#retired.get(stored as object);
    if (former?.stored === stored && former.type === type) {
      this.#retired.delete(stored as object);
      former.superseded = false;
      this.refill(former, stored, ELSEWHERE);
      return former;
    }
    const nested = new Nested(this.root, type, type.codec.shape?.(stored) as Nested['shape']);
    [nested.mirror, nested.value] = MIRRORS[nested.shape](nested, stored);
    if (nested.shape === 'opaque') this.hasOpaque = true;
    if (isNative(nested)) this.hasNative = true;
    this.refill(nested, stored, ELSEWHERE);
    return nested;
  }

  retire(nested: Nested, route: Route): void {
    nested.superseded = route === undefined;
    for (const each of [nested, ...nested.children.values()]) {
      if (typeof each.stored === 'object' && each.stored) this.#retired.set(each.stored, each);
    }
  }

  /** Whether a nested value can go on to show `stored`, which `route` led to. */
  canShow(nested: Nested, type: AnyField, stored: Json, route: Route): boolean {
    if (nested.type !== type || stored === null || nested.shape !== type.codec.shape?.(stored))
      return false;
    if (nested.stored === stored) return true;
    if (nested.shape === 'opaque' && equalJson(nested.stored, stored)) return true;
    if (route) return route.inPlace || route.path.length > 0;
    if (nested.shape === 'date' || nested.shape === 'opaque') return false;
    return this.#showed(nested, stored) || holdsItsPlace(nested, stored);
  }

  refill(nested: Nested, stored: Json, route: Route): void {
    const previous = nested.stored;
    nested.stored = stored;
    if (previous !== undefined && previous !== stored) {
      this.#remember(nested, previous, route);
      if (this.#patch(nested, previous, route)) return;
    }
    if (nested.shape === 'date')
      Date.prototype.setTime.call(nested.mirror, Date.parse(stored as string));
    else if (nested.shape === 'set')
      fillMirror(
        nested,
        (stored as Key[]).map((key) => [key, key]),
      );
    else if (nested.shape !== 'opaque') this.#refillParts(nested, previous, route);
  }

  /** What the program sees at one key. A container gets a nested value, which joins its parent. */
  place(parent: Nested, key: Key, stored: Json, kept?: Nested): unknown {
    const type = parent.type.codec.parts?.typeAt(parent.stored as Json, key) as AnyField;
    if (type.codec.relation) return this.root.instanceFor(stored as string);
    if (stored === null || !type.codec.shape?.(stored)) return type.decode(stored);
    const child = kept ?? this.obtain(type, stored);
    child.parent = parent;
    child.key = key;
    parent.children.set(key, child);
    if (child.shape === 'object' || child.shape === 'array') shown.set(child.value, child);
    return child.value;
  }

  #remember(nested: Nested, previous: Json, route: Route): void {
    if (nested.parent?.shape !== 'array' || nested.shape === 'date' || nested.shape === 'opaque')
      return;
    this.#edited ??= new WeakMap();
    this.#edited.set(previous as object, nested);
    nested.past ??= [];
    if (!route && nested.past.some((value) => equalJson(value, previous))) return;
    if (nested.past.push(previous) > LONGEST_PAST) nested.past.shift();
  }

  /** Whether `stored` takes a nested value back to what it has been. An undo gives a copy of that. */
  #showed(nested: Nested, stored: Json): boolean {
    return (
      this.#edited?.get(stored as object) === nested ||
      (nested.past?.some((value) => equalJson(value, stored)) ?? false)
    );
  }

  #patch(nested: Nested, previous: Json, route: Route): boolean {
    if (route?.path.length) return patchKey(this, nested, route);
    const isRun = nested.shape === 'array' || nested.shape === 'set';
    return isRun && patchRun(this, nested, previous as Json[], route);
  }

  #refillParts(nested: Nested, previous: Json | undefined, route: Route): void {
    const entries = [...(nested.type.codec.parts?.entries(nested.stored as Json) ?? [])];
    const kept =
      nested.children.size > 0 ? this.#match(nested, entries, previous, route) : undefined;
    if (kept) nested.children = new Map();
    fillMirror(
      nested,
      entries.map(([key, part]) => [key, this.place(nested, key, part, kept?.get(key))]),
    );
  }

  /** Decides which of a nested value's children stay, and under which keys. The others retire. */
  #match(
    nested: Nested,
    entries: readonly (readonly [Key, Json])[],
    previous: Json | undefined,
    route: Route,
  ): Map<Key, Nested> {
    const free = new Set(
      [...nested.children.values()].filter((child) => this.#claim(child, nested)),
    );
    const kept = new Map<Key, Nested>();
    const pass = (find: (key: Key, part: Json) => Nested | undefined, via: Route): void => {
      for (const [key, part] of entries) {
        const child = free.size > 0 && !kept.has(key) ? find(key, part) : undefined;
        const type =
          child && (nested.type.codec.parts?.typeAt(nested.stored as Json, key) as AnyField);
        if (!child || !type || !free.has(child) || !this.canShow(child, type, part, via)) continue;
        free.delete(child);
        kept.set(key, child);
        if (child.stored !== part) this.refill(child, part, via);
      }
    };
    const sameKey = (key: Key): Nested | undefined => nested.children.get(key);
    const isList = nested.shape === 'array';

    // Equal dates or bytes are one stored value, so in another writer's list they prove nothing.
    const isForeignList = isList && !route && Array.isArray(previous) && previous !== nested.stored;
    const isOwnValue = (part: Json): boolean => !isForeignList || typeof part === 'object';

    pass((key, part) => (isOwnValue(part) ? sameKey(key) : undefined), ELSEWHERE);
    if (route?.path.length) {
      const [edited, ...path] = route.path;
      pass((key) => (key === edited ? sameKey(key) : undefined), { path, inPlace: route.inPlace });
    }
    if (isList) {
      const groups = new Map<unknown, Nested[]>();
      for (const child of [...free].reverse())
        if (!groups.get(child.stored)?.push(child)) groups.set(child.stored, [child]);
      pass((_key, part) => (isOwnValue(part) ? groups.get(part)?.pop() : undefined), ELSEWHERE);
    } else if (!route) pass(sameKey, undefined);
    if (isForeignList && free.size > 0) {
      const items = nested.stored as Json[];
      const places = unchangedItems(previous, items);
      const isEdited = editedInPlace(nested, previous, items);
      pass((_key, part) => this.#edited?.get(part as object), undefined);
      pass((key) => sameKey(places[key as number] ?? -1), undefined);
      pass((key, part) => {
        const child = items.length === previous.length ? sameKey(key) : undefined;
        const isSame = child && (this.#showed(child, part) || isEdited(child, key as number));
        return isSame ? child : undefined;
      }, undefined);
    }
    for (const child of free) this.retire(child, route);
    return kept;
  }

  /** A parent that returns finds that its children may have retired, or joined another. */
  #claim(child: Nested, parent: Nested): boolean {
    const wasRetired = this.#retired.get(child.stored as object) === child;
    if (wasRetired) this.#retired.delete(child.stored as object);
    return wasRetired || child.parent === parent;
  }
}
