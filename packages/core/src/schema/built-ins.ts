// A frame, a `vm` context and Jest each have built-ins of their own, which `instanceof` misses.

function recognising<T>(name: string): (value: unknown) => value is T {
  const tag = `[object ${name}]`;
  const local = Reflect.get(globalThis, name);
  return (value): value is T =>
    typeof value === 'object' &&
    (value instanceof local || Object.prototype.toString.call(value) === tag);
}

/** Whether a value is a `Date` of any realm. */
export const isDate = recognising<Date>('Date');
/** Whether a value is a `Map` of any realm. */
export const isMap = recognising<Map<unknown, unknown>>('Map');
/** Whether a value is a `Set` of any realm. */
export const isSet = recognising<Set<unknown>>('Set');
/** Whether a value is a `RegExp` of any realm. */
export const isRegExp = recognising<RegExp>('RegExp');
/** Whether a value is a `Uint8Array` of any realm, which a `Buffer` is. */
export const isBytes = recognising<Uint8Array>('Uint8Array');
/** Whether a value is an `ArrayBuffer` of any realm. */
export const isArrayBuffer = recognising<ArrayBuffer>('ArrayBuffer');
/** Whether a value is an `Error` of any realm. */
export const isError = recognising<Error>('Error');

/** Whether `await` would wait for a value. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function';
}

/** Whether a value is a `FormData` or a `URLSearchParams`. */
export function isForm(value: unknown): value is Pick<URLSearchParams, 'getAll'> {
  return typeof (value as URLSearchParams | null | undefined)?.getAll === 'function';
}

/** Whether a value is an object with its content under its keys, unlike a `Map` or a promise. */
export function holdsKeys(value: unknown): value is object {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return false;
  return ![isMap, isSet, isDate, isRegExp, isThenable].some((is) => is(value));
}

/** The words of whatever was thrown. */
export function reasonOf(thrown: unknown): string {
  return isError(thrown) ? thrown.message : String(thrown);
}
