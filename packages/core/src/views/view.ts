import { misuse } from '../errors.js';
import type { Key, Shape } from '../fields/codec.js';
import type { AnyField } from '../fields/field-type.js';
import { invalid, refuse } from '../fields/refusal.js';
import type { Json } from '../json.js';
import type { Detail } from '../store/edit.js';
import type { RootView } from './root-view.js';
import { isNative } from './unseen-edits.js';

/** An edit inside a view. */
export interface ViewEdit {
  /** The key that is assigned. Without one, the view's own value changes in place. */
  readonly key?: Key;
  readonly list?: Detail['list'];
  /** What the program passed, among which may be instances to stage. */
  readonly given?: readonly unknown[];
}

/**
 * One nested value as a program holds it. Stored values never change, so a view is a real array,
 * object, map, set or date that mirrors one, and that turns edits into new stored values.
 */
export class View {
  /** The real container. */
  mirror: object = this;
  /** What the program is given: the mirror, or a proxy of it. */
  value: object = this;
  children = new Map<Key, View>();
  parent: View | undefined;
  key: Key = '';
  /** What the mirror shows, or nothing once the program has changed it while it was detached. */
  stored: Json | undefined;
  /** Of a list item, the latest values that it showed before, by which an undo is recognised. */
  past: Json[] | undefined;

  /** Set when it left the field by a change that the program did not make itself, such as a pull. */
  superseded = false;

  constructor(
    readonly root: RootView,
    readonly type: AnyField,
    readonly shape: Shape,
  ) {}

  /** Whether it is still part of its field. One that is not behaves as a plain value. */
  get isLive(): boolean {
    let view: View = this;
    for (; view.parent; view = view.parent) {
      if (view.parent.children.get(view.key) !== view) return false;
    }
    return this.root.top === view;
  }

  /** Says whether an edit should be tracked, and notes that the mirror drifts if not. */
  beginEdit(): boolean {
    if (this.isLive) return true;
    for (let view: View | undefined = this; view && !view.isLive; view = view.parent) {
      if (view.superseded) {
        const { cell, field } = this.root;
        throw misuse(
          `This value is no longer in ${cell.title} ${field.name}: a pull, checkout or undo replaced it. Read it again.`,
        );
      }
      view.stored = undefined;
    }
    return false;
  }

  /** The stored form of a value for one key of this container. */
  storePart(key: Key, value: unknown): Json {
    return this.validating(key, () => {
      const type = this.type.codec.parts?.typeAt(this.stored as Json, key);
      if (type) return type.store(value);
      return refuse(this.shape === 'array' ? 'is past the end of the tuple' : 'is not a field');
    });
  }

  /** Sets one key to a stored value, or deletes it. */
  setPart(key: Key, part: Json | undefined, given?: unknown): void {
    const stored = this.type.codec.parts?.with(this.stored as Json, key, part) as Json;
    this.change(stored, { key, given: [given] });
  }

  /** Gives the view a new stored value, and each container above it one to match. */
  change(next: Json, { key, list, given = [] }: ViewEdit = {}): void {
    let stored = next;
    for (let view: View | undefined = this; view; view = view.parent) {
      const { type, parent } = view;
      view.validating(undefined, () => type.verify(stored));
      if (parent)
        stored = parent.type.codec.parts?.with(parent.stored as Json, view.key, stored) ?? null;
    }
    const before = this.stored;
    this.root.write(stored, { path: this.#pathTo(key), inPlace: key === undefined, list }, given);
    // An edit that changes nothing in storage may still take back one that was not seen.
    const edited = key === undefined ? isNative(this) && this : this.children.get(key);
    if (edited && this.stored === before) this.root.restore(edited);
  }

  /** Runs `work`, and reports a refusal at this view's path. */
  validating<T>(key: Key | undefined, work: () => T): T {
    try {
      return work();
    } catch (error) {
      const { cell, field } = this.root;
      throw invalid(cell.title, [field.name, ...this.#pathTo(key)].join('.'), error);
    }
  }

  #pathTo(key: Key | undefined): Key[] {
    const path = key === undefined ? [] : [key];
    for (let view: View = this; view.parent; view = view.parent) path.unshift(view.key);
    return path;
  }
}
