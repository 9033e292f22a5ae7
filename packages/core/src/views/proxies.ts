import { misuse } from '../errors.js';
import { refuse } from '../fields/refusal.js';
import { type Json, own } from '../json.js';
import { LIST_EDITS, spliceList } from './list-edits.js';
import type { View } from './view.js';

/** Tracks edits to an object. Reads need no trap, because the target is a full mirror. */
export class ObjectTraps implements ProxyHandler<object> {
  constructor(protected readonly view: View) {}

  set(target: object, key: string | symbol, value: unknown): boolean {
    if (typeof key === 'symbol' || !this.view.beginEdit()) return Reflect.set(target, key, value);
    this.assign(key, value);
    return true;
  }

  deleteProperty(target: object, key: string | symbol): boolean {
    if (typeof key === 'symbol' || !this.view.beginEdit())
      return Reflect.deleteProperty(target, key);
    if (Object.hasOwn(target, key)) this.erase(key);
    return true;
  }

  defineProperty(target: object, key: string | symbol, descriptor: PropertyDescriptor): boolean {
    if (!this.view.isLive) return Reflect.defineProperty(target, key, descriptor);
    return 'value' in descriptor && this.set(target, key, descriptor.value);
  }

  preventExtensions(): never {
    throw misuse('A value inside an instance cannot be frozen. Use snapshot() for a frozen copy.');
  }

  protected assign(key: string, value: unknown): void {
    this.view.setPart(key, this.view.storePart(key, value), value);
  }

  /** A declared key cannot go away, so it becomes absent. */
  protected erase(key: string): void {
    if (this.view.type.codec.nullable) this.view.setPart(key, undefined);
    else this.assign(key, undefined);
  }
}

export class ArrayTraps extends ObjectTraps {
  get(target: unknown[], key: string | symbol): unknown {
    const value = Reflect.get(target, key);
    const edit = typeof value === 'function' && own(LIST_EDITS, key as string);
    if (!edit) return value;
    const { view } = this;
    return (...args: unknown[]): unknown =>
      view.beginEdit() ? edit(view, args) : Reflect.apply(value, view.value, args);
  }

  protected override assign(key: string, value: unknown): void {
    const { view } = this;
    const { length } = view.stored as Json[];
    const index = key === 'length' ? value : /^(0|[1-9]\d*)$/.test(key) && Number(key);
    if (typeof index !== 'number' || !Number.isInteger(index) || index < 0 || index > length) {
      view.validating(key, () => refuse(`would leave a gap in a list of ${length}; use push()`));
    } else if (key === 'length') spliceList(view, 'splice', index, length - index, []);
    else if (index === length) spliceList(view, 'push', index, 0, [value]);
    else view.setPart(index, view.storePart(index, value), value);
  }

  /** `Array.prototype.splice.call(list, …)`, as libraries write it, deletes from the end. */
  protected override erase(key: string): void {
    const last = (this.view.stored as Json[]).length - 1;
    if (key === String(last)) spliceList(this.view, 'pop', last, 1, []);
    else this.assign(key, undefined);
  }
}
