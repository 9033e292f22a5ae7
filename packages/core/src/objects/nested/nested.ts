import { misuse } from '../../schema/errors.js';
import type { Key, Shape } from '../../schema/fields/codec.js';
import type { AnyField } from '../../schema/fields/field-type.js';
import { invalid, refuse } from '../../schema/fields/refusal.js';
import type { Json } from '../../schema/json.js';
import type { Detail } from '../../state/edit.js';
import type { NestedField } from './nested-field.js';
import { isNative } from './unseen-edits.js';

/** An edit inside a nested value. */
export interface NestedEdit {
  /** The key that is assigned. Without one, the nested value's own value changes in place. */
  readonly key?: Key;
  readonly list?: Detail['list'];
  /** What the program passed, among which may be instances to stage. */
  readonly given?: readonly unknown[];
}

/**
 * One nested value as a program holds it. Stored values never change, so it is a real array,
 * object, map, set or date that mirrors one, and that turns edits into new stored values.
 */
export class Nested {
  /** The real container. */
  mirror: object = this;
  /** What the program is given: the mirror, or a proxy of it. */
  value: object = this;
  children = new Map<Key, Nested>();
  parent: Nested | undefined;
  key: Key = '';
  /** What the mirror shows, or nothing once the program has changed it while it was detached. */
  stored: Json | undefined;
  /** Of a list item, the latest values that it showed before, by which an undo is recognised. */
  past: Json[] | undefined;

  /** Set when it left the field by a change that the program did not make itself, such as a pull. */
  superseded = false;

  constructor(
    readonly root: NestedField,
    readonly type: AnyField,
    readonly shape: Shape,
  ) {}

  /** Whether it is still part of its field. One that is not behaves as a plain value. */
  get isLive(): boolean {
    let nested: Nested = this;
    for (; nested.parent; nested = nested.parent) {
      if (nested.parent.children.get(nested.key) !== nested) return false;
    }
    return this.root.top === nested;
  }

  /** Says whether an edit should be tracked, and notes that the mirror drifts if not. */
  beginEdit(): boolean {
    if (this.isLive) return true;
    for (let nested: Nested | undefined = this; nested && !nested.isLive; nested = nested.parent) {
      if (nested.superseded) {
        const { cell, field } = this.root;
        throw misuse(
          `This value is no longer in ${cell.title} ${field.name}: a pull, checkout or undo replaced it. Read it again.`,
        );
      }
      nested.stored = undefined;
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

  /** Gives the nested value a new stored value, and each container above it one to match. */
  change(next: Json, { key, list, given = [] }: NestedEdit = {}): void {
    let stored = next;
    for (let nested: Nested | undefined = this; nested; nested = nested.parent) {
      const { type, parent } = nested;
      nested.validating(undefined, () => type.verify(stored));
      if (parent)
        stored = parent.type.codec.parts?.with(parent.stored as Json, nested.key, stored) ?? null;
    }
    const before = this.stored;
    this.root.write(stored, { path: this.#pathTo(key), inPlace: key === undefined, list }, given);
    // An edit that changes nothing in storage may still take back one that was not seen.
    const edited = key === undefined ? isNative(this) && this : this.children.get(key);
    if (edited && this.stored === before) this.root.restore(edited);
  }

  /** Runs `work`, and reports a refusal at this nested value's path. */
  validating<T>(key: Key | undefined, work: () => T): T {
    try {
      return work();
    } catch (error) {
      const { cell, field } = this.root;
      throw invalid(cell.key, [field.name, ...this.#pathTo(key)].join('.'), error);
    }
  }

  #pathTo(key: Key | undefined): Key[] {
    const path = key === undefined ? [] : [key];
    for (let nested: Nested = this; nested.parent; nested = nested.parent) path.unshift(nested.key);
    return path;
  }
}
