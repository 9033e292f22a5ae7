import type { Key } from '../fields/codec.js';
import type { AnyField } from '../fields/field-type.js';
import { shown } from '../fields/identity.js';
import { equalJson, type Json } from '../json.js';
import type { Detail } from '../store/edit.js';
import { fillMirror } from './fill.js';
import { MIRRORS } from './mirrors.js';
import { patchKey, patchRun } from './patch.js';
import type { RootView } from './root-view.js';
import { editedInPlace, holdsItsPlace, unchangedItems } from './same-item.js';
import { isNative } from './unseen-edits.js';
import { View } from './view.js';

/** The rest of an edit's path, or nothing for a change that did not come through a view. */
export type Route = Pick<Detail, 'path' | 'inPlace'> | undefined;

const ELSEWHERE: Route = { path: [], inPlace: false };
const LONGEST_PAST = 50;

/** Keeps the views of one field equal to its stored value, and as many of them live as it can. */
export class Mirroring {
  /** Views that have left the field, by what they show, so that one that returns is live again. */
  readonly #retired = new WeakMap<object, View>();
  /** List items by what they showed before an edit, so that a discard finds them again. */
  #edited: WeakMap<object, View> | undefined;
  hasOpaque = false;
  hasNative = false;

  constructor(private readonly root: RootView) {}

  /** A view of `stored`: one that showed it before, or a new one. */
  obtain(type: AnyField, stored: Json): View {
    const former = this.#retired.get(stored as object);
    if (former?.stored === stored && former.type === type) {
      this.#retired.delete(stored as object);
      former.superseded = false;
      this.refill(former, stored, ELSEWHERE);
      return former;
    }
    const view = new View(this.root, type, type.codec.shape?.(stored) as View['shape']);
    [view.mirror, view.value] = MIRRORS[view.shape](view, stored);
    if (view.shape === 'opaque') this.hasOpaque = true;
    if (isNative(view)) this.hasNative = true;
    this.refill(view, stored, ELSEWHERE);
    return view;
  }

  retire(view: View, route: Route): void {
    view.superseded = route === undefined;
    for (const each of [view, ...view.children.values()]) {
      if (typeof each.stored === 'object' && each.stored) this.#retired.set(each.stored, each);
    }
  }

  /** Whether a view can go on to show `stored`, which `route` led to. */
  canShow(view: View, type: AnyField, stored: Json, route: Route): boolean {
    if (view.type !== type || stored === null || view.shape !== type.codec.shape?.(stored))
      return false;
    if (view.stored === stored) return true;
    if (view.shape === 'opaque' && equalJson(view.stored, stored)) return true;
    if (route) return route.inPlace || route.path.length > 0;
    if (view.shape === 'date' || view.shape === 'opaque') return false;
    return this.#showed(view, stored) || holdsItsPlace(view, stored);
  }

  refill(view: View, stored: Json, route: Route): void {
    const previous = view.stored;
    view.stored = stored;
    if (previous !== undefined && previous !== stored) {
      this.#remember(view, previous, route);
      if (this.#patch(view, previous, route)) return;
    }
    if (view.shape === 'date')
      Date.prototype.setTime.call(view.mirror, Date.parse(stored as string));
    else if (view.shape === 'set')
      fillMirror(
        view,
        (stored as Key[]).map((key) => [key, key]),
      );
    else if (view.shape !== 'opaque') this.#refillParts(view, previous, route);
  }

  /** What the program sees at one key. A container gets a view, which joins its parent. */
  place(parent: View, key: Key, stored: Json, kept?: View): unknown {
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

  #remember(view: View, previous: Json, route: Route): void {
    if (view.parent?.shape !== 'array' || view.shape === 'date' || view.shape === 'opaque') return;
    this.#edited ??= new WeakMap();
    this.#edited.set(previous as object, view);
    view.past ??= [];
    if (!route && view.past.some((value) => equalJson(value, previous))) return;
    if (view.past.push(previous) > LONGEST_PAST) view.past.shift();
  }

  /** Whether `stored` takes a view back to what it has been. An undo gives a copy of that. */
  #showed(view: View, stored: Json): boolean {
    return (
      this.#edited?.get(stored as object) === view ||
      (view.past?.some((value) => equalJson(value, stored)) ?? false)
    );
  }

  #patch(view: View, previous: Json, route: Route): boolean {
    if (route?.path.length) return patchKey(this, view, route);
    const isRun = view.shape === 'array' || view.shape === 'set';
    return isRun && patchRun(this, view, previous as Json[], route);
  }

  #refillParts(view: View, previous: Json | undefined, route: Route): void {
    const entries = [...(view.type.codec.parts?.entries(view.stored as Json) ?? [])];
    const kept = view.children.size > 0 ? this.#match(view, entries, previous, route) : undefined;
    if (kept) view.children = new Map();
    fillMirror(
      view,
      entries.map(([key, part]) => [key, this.place(view, key, part, kept?.get(key))]),
    );
  }

  /** Decides which of a view's children stay, and under which keys. The others retire. */
  #match(
    view: View,
    entries: readonly (readonly [Key, Json])[],
    previous: Json | undefined,
    route: Route,
  ): Map<Key, View> {
    const free = new Set([...view.children.values()].filter((child) => this.#claim(child, view)));
    const kept = new Map<Key, View>();
    const pass = (find: (key: Key, part: Json) => View | undefined, via: Route): void => {
      for (const [key, part] of entries) {
        const child = free.size > 0 && !kept.has(key) ? find(key, part) : undefined;
        const type = child && (view.type.codec.parts?.typeAt(view.stored as Json, key) as AnyField);
        if (!child || !type || !free.has(child) || !this.canShow(child, type, part, via)) continue;
        free.delete(child);
        kept.set(key, child);
        if (child.stored !== part) this.refill(child, part, via);
      }
    };
    const sameKey = (key: Key): View | undefined => view.children.get(key);
    const isList = view.shape === 'array';

    // Equal dates or bytes are one stored value, so in another writer's list they prove nothing.
    const isForeignList = isList && !route && Array.isArray(previous) && previous !== view.stored;
    const isOwnValue = (part: Json): boolean => !isForeignList || typeof part === 'object';

    pass((key, part) => (isOwnValue(part) ? sameKey(key) : undefined), ELSEWHERE);
    if (route?.path.length) {
      const [edited, ...path] = route.path;
      pass((key) => (key === edited ? sameKey(key) : undefined), { path, inPlace: route.inPlace });
    }
    if (isList) {
      const groups = new Map<unknown, View[]>();
      for (const child of [...free].reverse())
        if (!groups.get(child.stored)?.push(child)) groups.set(child.stored, [child]);
      pass((_key, part) => (isOwnValue(part) ? groups.get(part)?.pop() : undefined), ELSEWHERE);
    } else if (!route) pass(sameKey, undefined);
    if (isForeignList && free.size > 0) {
      const items = view.stored as Json[];
      const places = unchangedItems(previous, items);
      const isEdited = editedInPlace(view, previous, items);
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
  #claim(child: View, parent: View): boolean {
    const wasRetired = this.#retired.get(child.stored as object) === child;
    if (wasRetired) this.#retired.delete(child.stored as object);
    return wasRetired || child.parent === parent;
  }
}
