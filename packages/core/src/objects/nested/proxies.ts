import { misuse } from '../../schema/errors.js';
import { refuse } from '../../schema/fields/refusal.js';
import { type Json, own } from '../../schema/json.js';
import { BorrowedEdits } from './borrowed-edits.js';
import { LIST_EDITS, spliceList } from './list-edits.js';
import type { Nested } from './nested.js';

/** Tracks edits to an object. Reads need no trap, because the target is a full mirror. */
export class ObjectTraps implements ProxyHandler<object> {
  constructor(protected readonly nested: Nested) {}

  set(target: object, key: string | symbol, value: unknown): boolean {
    if (!this.nested.beginEdit()) return Reflect.set(target, key, value);
    if (typeof key === 'symbol') this.#refuse(key, 'is a symbol, which cannot be stored');
    this.assign(key, value);
    return true;
  }

  deleteProperty(target: object, key: string | symbol): boolean {
    if (typeof key === 'symbol' || !this.nested.beginEdit())
      return Reflect.deleteProperty(target, key);
    if (Object.hasOwn(target, key)) this.erase(key);
    return true;
  }

  defineProperty(target: object, key: string | symbol, descriptor: PropertyDescriptor): boolean {
    if (!this.nested.beginEdit()) return Reflect.defineProperty(target, key, descriptor);
    const { writable, enumerable, configurable } = descriptor;
    if (!('value' in descriptor) || [writable, enumerable, configurable].includes(false))
      this.#refuse(key, 'can only be a plain value, not an accessor or a hidden or fixed property');
    return this.set(target, key, descriptor.value);
  }

  setPrototypeOf(target: object, prototype: object | null): boolean {
    if (prototype !== Object.getPrototypeOf(target) && this.nested.beginEdit())
      throw misuse('A value inside an instance cannot take another prototype. Use t.custom.');
    return Reflect.setPrototypeOf(target, prototype);
  }

  preventExtensions(): never {
    throw misuse('A value inside an instance cannot be frozen. Use snapshot() for a frozen copy.');
  }

  protected assign(key: string, value: unknown): void {
    this.nested.setPart(key, this.nested.storePart(key, value), value);
  }

  /** A declared key cannot go away, so it becomes absent. */
  protected erase(key: string): void {
    if (this.nested.type.codec.nullable) this.nested.setPart(key, undefined);
    else this.assign(key, undefined);
  }

  #refuse(key: string | symbol, message: string): never {
    return this.nested.validating(String(key), () => refuse(message));
  }
}

/** Tracks edits to a list, and makes each editing method one operation. */
export class ArrayTraps extends ObjectTraps {
  readonly #borrowed = new BorrowedEdits(this.nested);

  has(target: unknown[], key: string | symbol): boolean {
    this.#borrowed.has(key);
    return key in target;
  }

  get(target: unknown[], key: string | symbol): unknown {
    const edit = own(LIST_EDITS, key as string);
    if (edit) this.#borrowed.finish();
    else this.#borrowed.get(key);
    const value = Reflect.get(target, key);
    if (!edit) return value;
    const { nested } = this;
    return (...args: unknown[]): unknown =>
      nested.beginEdit() ? edit(nested, args) : Reflect.apply(value, nested.value, args);
  }

  protected override assign(key: string, value: unknown): void {
    const index = /^(0|[1-9]\d*)$/.test(key) ? Number(key) : undefined;
    if (index !== undefined) this.#borrowed.set(index, value, () => this.#write(key, index, value));
    else {
      this.#borrowed.finish();
      this.#write(key, key === 'length' && value, value);
    }
  }

  #write(key: string, index: unknown, value: unknown): void {
    const { nested } = this;
    const { length } = nested.stored as Json[];
    if (typeof index !== 'number' || !Number.isInteger(index) || index < 0 || index > length) {
      nested.validating(key, () => refuse(`would leave a gap in a list of ${length}; use push()`));
    } else if (key === 'length') spliceList(nested, 'splice', index, length - index, []);
    else if (index === length) spliceList(nested, 'push', index, 0, [value]);
    else nested.setPart(index, nested.storePart(index, value), value);
  }

  /** A borrowed `pop` deletes the last item before it shortens the list. */
  protected override erase(key: string): void {
    if (this.#borrowed.delete(Number(key))) return;
    const last = (this.nested.stored as Json[]).length - 1;
    if (key === String(last)) spliceList(this.nested, 'pop', last, 1, []);
    else this.assign(key, undefined);
  }
}
