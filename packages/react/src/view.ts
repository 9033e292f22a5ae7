import { bindingKit, modelOf } from '@stagekit/core';
import { copyOf } from './copy.js';
import { suspending } from './suspending.js';

const { isDate, isInstance, isMap, isPlainObject, isSet, Reads, STANDS_FOR } = bindingKit;

type Method = (...args: unknown[]) => unknown;

/** Gives the hook's current view of an object. `field` reads the field that holds a nested one. */
export type ViewOf = (target: object, field?: () => unknown) => View;

const SEARCHES: readonly PropertyKey[] = ['includes', 'indexOf', 'lastIndexOf'];

/** The instance or nested value behind a view from a hook, for `===`. Anything else is as it is. */
export function unwrap<T>(value: T): T {
  return (value as { [STANDS_FOR]?: T } | null | undefined)?.[STANDS_FOR] ?? value;
}

/**
 * Stands in for an instance or a nested value, and notes what is read through it. It is replaced
 * when any of that changes, because React and its compiler notice only a change of identity.
 */
export class View implements ProxyHandler<object> {
  readonly reads = new Reads();
  /** What components hold. */
  readonly face: object;
  readonly parents = new Set<View>();
  readonly children = new Set<View>();
  /** The last result of each getter and inverse, and each bound method. */
  #results: Map<PropertyKey, unknown> | undefined;
  readonly #viewOf: ViewOf;
  readonly #field: (() => unknown) | undefined;

  constructor(
    readonly target: object,
    viewOf: ViewOf,
    field: (() => unknown) | undefined,
  ) {
    this.#viewOf = viewOf;
    this.#field = field;
    if (field) this.reads.run(field);
    this.face = isBuiltIn(target) ? this.#mirror(target) : new Proxy(target, this);
  }

  get(target: object, key: PropertyKey): unknown {
    if (key === STANDS_FOR) return target;
    const read = (): unknown => Reflect.get(target, key);
    // A watch or a live query must see the read itself.
    if (Reads.active) return this.#forward(read());
    const value = this.#note(read);
    if (this.#field) {
      const searches = Array.isArray(target) && SEARCHES.includes(key);
      return searches ? this.#forward(value) : this.#present(value, this.#field);
    }
    if (key === 'constructor' || key === 'id') return value;
    if (!Object.hasOwn(target, key)) return this.#derived(key, value);
    const isStored = isInstance(target) && Object.hasOwn(modelOf(target).fields, key);
    return isStored ? this.#present(value, read) : value;
  }

  set(target: object, key: PropertyKey, value: unknown): boolean {
    return Reflect.set(target, key, unwrap(value));
  }

  #note(read: () => unknown): unknown {
    try {
      return this.reads.run(read);
    } catch (error) {
      throw suspending(error);
    }
  }

  /** A method that runs on the target. Anything else is as it is. */
  #forward(value: unknown): unknown {
    if (typeof value !== 'function' || value === this.target.constructor) return value;
    return (...args: unknown[]) => Reflect.apply(value, this.target, args.map(unwrap));
  }

  #present(value: unknown, field?: () => unknown): unknown {
    if (isInstance(value)) return this.#child(value);
    const isNested = Array.isArray(value) || isPlainObject(value) || isBuiltIn(value);
    return field && isNested ? this.#child(value, field) : value;
  }

  #child(target: object, field?: () => unknown): object {
    const child = this.#viewOf(unwrap(target), field);
    child.parents.add(this);
    this.children.add(child);
    return child.face;
  }

  /** What a getter, an inverse or a method gives may be built afresh for each read. */
  #derived(key: PropertyKey, value: unknown): unknown {
    const copy = (result: unknown, previous?: unknown): unknown =>
      copyOf(result, previous, (leaf) => this.#present(leaf));
    this.#results ??= new Map();
    let result = this.#results.get(key);
    if (typeof value !== 'function') result = copy(value, result);
    else {
      const method = this.#forward(value) as Method;
      result ??= (...args: unknown[]) =>
        Reads.active ? method(...args) : copy(this.#note(() => method(...args)));
    }
    this.#results.set(key, result);
    return result;
  }

  /** A proxy is no real `Date`, `Set` or `Map`, so each gets a copy that passes its edits on. */
  #mirror(target: BuiltIn): object {
    let copy: BuiltIn;
    if (isDate(target)) copy = new Date(+target);
    else if (isSet(target)) copy = new Set(target);
    else copy = new Map([...target].map(([key, item]) => [key, this.#present(item, this.#field)]));
    const prototype: Record<string, Method> = Object.getPrototypeOf(copy);
    for (const name of Object.getOwnPropertyNames(prototype)) {
      if (!/^(set|add$|delete$|clear$)/.test(name)) continue;
      const value: Method = (...args) => {
        Reflect.apply(Reflect.get(target, name), target, args);
        return prototype[name]?.apply(copy, args);
      };
      Object.defineProperty(copy, name, { value });
    }
    return Object.defineProperty(copy, STANDS_FOR, { value: target });
  }
}

type BuiltIn = Date | Set<unknown> | Map<unknown, unknown>;

function isBuiltIn(value: unknown): value is BuiltIn {
  return isDate(value) || isSet(value) || isMap(value);
}
