import type { Key } from '../fields/codec.js';
import type { AnyField } from '../fields/field-type.js';
import { shown } from '../fields/identity.js';
import type { Json } from '../json.js';

import type { Detail } from '../store/edit.js';
import { fillMirror } from './fill.js';
import { MIRRORS } from './mirrors.js';
import { patchKey, patchRun } from './patch.js';
import type { RootView } from './root-view.js';
import { View } from './view.js';

/** The rest of an edit's path, or nothing for a change that did not come through a view. */
export type Route = Pick<Detail, 'path' | 'inPlace'> | undefined;

const ELSEWHERE: Route = { path: [], inPlace: false };

/** Keeps the views of one field equal to its stored value, and as many of them live as it can. */
export class Mirroring {
  /** Views that have left the field, by what they show, so that one that returns is live again. */
  readonly #retired = new WeakMap<object, View>();
  hasOpaque = false;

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
    if (route) return route.inPlace || route.path.length > 0;
    return view.shape !== 'date' && view.shape !== 'opaque';
  }

  refill(view: View, stored: Json, route: Route): void {
    const previous = view.stored;
    view.stored = stored;
    if (previous !== undefined && previous !== stored && this.#patch(view, previous, route)) return;
    if (view.shape === 'date')
      Date.prototype.setTime.call(view.mirror, Date.parse(stored as string));
    else if (view.shape === 'set')
      fillMirror(
        view,
        (stored as Key[]).map((key) => [key, key]),
      );
    else if (view.shape !== 'opaque') this.#refillParts(view, stored, route);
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

  #patch(view: View, previous: Json, route: Route): boolean {
    if (route?.path.length) return patchKey(this, view, route);
    const isRun = view.shape === 'array' || view.shape === 'set';
    return isRun && patchRun(this, view, previous as Json[], route);
  }

  #refillParts(view: View, stored: Json, route: Route): void {
    const entries = [...(view.type.codec.parts?.entries(stored) ?? [])];
    const kept = view.children.size > 0 ? this.#match(view, entries, route) : undefined;
    if (kept) view.children = new Map();
    fillMirror(
      view,
      entries.map(([key, part]) => [key, this.place(view, key, part, kept?.get(key))]),
    );
  }

  /** Decides which of a view's children stay, and under which keys. The others retire. */
  #match(view: View, entries: readonly (readonly [Key, Json])[], route: Route): Map<Key, View> {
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
    const passBy = (label: (part: Json | undefined) => unknown, via: Route): void => {
      const groups = new Map<unknown, View[]>();
      for (const child of [...free].reverse()) {
        const name = label(child.stored);
        if (!groups.get(name)?.push(child)) groups.set(name, [child]);
      }
      pass((_key, part) => groups.get(label(part))?.pop(), via);
    };
    const sameKey = (key: Key): View | undefined => view.children.get(key);
    const isList = view.shape === 'array';

    pass(sameKey, ELSEWHERE);
    if (route?.path.length) {
      const [edited, ...path] = route.path;
      pass((key) => (key === edited ? sameKey(key) : undefined), { path, inPlace: route.inPlace });
    }
    if (isList) passBy((part) => part, ELSEWHERE);
    if (!route) {
      // Another writer's list shares nothing with ours, so items are known by content, and by
      // position only if none came or went.
      if (isList) passBy((part) => JSON.stringify(part), undefined);
      if (!isList || entries.length === (view.mirror as unknown[]).length) pass(sameKey, undefined);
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
