import { knownOptions } from '../arguments.js';
import { isArrayBuffer, isBytes, reasonOf } from '../built-ins.js';
import { SchemaError, StageError } from '../errors.js';
import { equalJson, type Json } from '../json.js';
import { checkLength, LENGTH_OPTIONS, type LengthOptions } from './bounds.js';
import { FieldType } from './field-type.js';
import { canonicalJson, cloneJson, compareJson, copyJson } from './json-value.js';
import { expected, Refusal, refuse } from './refusal.js';

const CHUNK = 8192;

function toBase64(data: Uint8Array): string {
  let binary = '';
  for (let at = 0; at < data.length; at += CHUNK) {
    binary += Reflect.apply(String.fromCharCode, null, data.subarray(at, at + CHUNK));
  }
  return btoa(binary);
}

function fromBase64(text: string): Uint8Array {
  const binary = atob(text);
  const data = new Uint8Array(binary.length);
  for (let at = 0; at < data.length; at++) data[at] = binary.charCodeAt(at);
  return data;
}

function lenientBytes(loose: unknown): unknown {
  if (isArrayBuffer(loose)) return new Uint8Array(loose);
  try {
    return typeof loose === 'string' ? fromBase64(loose) : loose;
  } catch {
    return loose;
  }
}

/** Binary data. `M.from` also reads base64. */
export function bytes(options: LengthOptions = {}): FieldType<Uint8Array> {
  const rules = knownOptions('t.bytes', options, LENGTH_OPTIONS);
  return new FieldType({
    describe: () => ({ kind: 'bytes', ...rules }),
    encode(given) {
      const value = given instanceof Encoded ? lenientBytes(given.stored) : given;
      if (!isBytes(value)) expected('a Uint8Array', value);
      checkLength(value.length, rules, 'byte');
      return toBase64(value);
    },
    decode: (stored) => fromBase64(stored as string),
    coerce: lenientBytes,
    shape: () => 'opaque',
  });
}

/** How a `t.custom` value turns into JSON and back. Either function may throw to refuse. */
export interface CustomOptions<T, Stored> {
  encode(value: T): Stored;
  decode(stored: Stored): T;
}

/** A custom value or bytes given in its stored form, by `M.encoded`. */
export class Encoded {
  constructor(readonly stored: unknown) {}
}

/** A value of your own type, stored as the JSON that `encode` gives. */
export function custom<T, Stored = Json>(options: CustomOptions<T, Stored>): FieldType<T> {
  if (typeof options?.encode !== 'function' || typeof options.decode !== 'function') {
    throw new SchemaError('t.custom takes { encode, decode }, two functions.');
  }
  const decode = (stored: unknown): T => options.decode(cloneJson(stored as Json) as Stored);
  const store = (value: unknown): Json => {
    const stored = copyJson(options.encode(value as T));
    if (stored === null) refuse('encodes to null, which means absent');
    return stored;
  };
  return new FieldType({
    describe: () => ({ kind: 'custom' }),
    encode(value) {
      try {
        const stored = store(value instanceof Encoded ? decode(value.stored) : value);
        if (!equalJson(store(decode(stored)), stored)) refuse('does not survive encode and decode');
        return stored;
      } catch (error) {
        if (error instanceof Refusal || error instanceof StageError) throw error;
        return refuse(`cannot be encoded: ${reasonOf(error)}`);
      }
    },
    decode,
    coerce(loose) {
      try {
        return decode(copyJson(loose));
      } catch {
        return loose;
      }
    },
    canonical: canonicalJson,
    compare: compareJson,
    shape: () => 'opaque',
  });
}
