import type { Json } from '@stagekit/core';
import { countValues } from './value-count.js';

const SPACE = 32;
const QUOTE = 34;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const BACKSLASH = 92;
const LAST_ASCII = 127;

/** Past this length, the cost of calling the engine's encoder is repaid. */
const SHORT_STRING = 256;

/** A number with up to four decimal places is whole once it is multiplied by this. */
const SCALE = 10_000;

/** JSON text that is written many times, encoded once. */
export class Fragment {
  /** Its UTF-8, padded to be copied four bytes at a time. */
  readonly words: Int32Array;
  readonly length: number;
  readonly values: number;

  /** `text` must start and end outside any string. */
  constructor(text: string) {
    this.length = Buffer.byteLength(text);
    const padded = Buffer.alloc(this.length + 3);
    padded.write(text);
    this.words = new Int32Array(padded.length >> 2).map((_, at) => padded.readInt32LE(4 * at));
    this.values = countValues([text]);
  }
}

const [TRUE, FALSE, NULL] = [new Fragment('true'), new Fragment('false'), new Fragment('null')];

/**
 * Builds the UTF-8 of what `JSON.stringify` gives, with no text in between. It writes only the
 * values that have one obvious spelling itself, and leaves the rest to `JSON.stringify`.
 */
export class JsonEncoder {
  /** How many values it has written in all, as `countValues` counts them. */
  values = 0;
  #bytes: Buffer = Buffer.allocUnsafe(1024);
  #spare: Buffer = Buffer.allocUnsafe(1024);
  #view = viewOf(this.#bytes);
  #end = 0;

  /** How many bytes are waiting to be taken. */
  get length(): number {
    return this.#end;
  }

  /** The bytes written since the last call. They are overwritten after the next. */
  take(): Uint8Array {
    const taken = this.#bytes;
    const length = this.#end;
    this.#use(this.#spare);
    this.#spare = taken;
    this.#end = 0;
    return taken.subarray(0, length);
  }

  fragment({ words, length, values }: Fragment): void {
    this.#reserve(length + 3);
    const view = this.#view;
    const start = this.#end;
    for (let at = 0; at < words.length; at++)
      view.setInt32(start + 4 * at, words[at] as number, true);
    this.#end = start + length;
    this.values += values;
  }

  value(value: Json): void {
    if (typeof value === 'string') this.#string(value);
    else if (typeof value === 'number') this.#number(value);
    else if (typeof value === 'boolean') this.fragment(value ? TRUE : FALSE);
    else if (value) this.#nested(value);
    else this.fragment(NULL);
  }

  #string(text: string): void {
    if (text.length > SHORT_STRING || !this.#tryPlain(text)) this.#text(JSON.stringify(text));
  }

  /** Writes a string if it is ASCII that needs no escape. */
  #tryPlain(text: string): boolean {
    const { length } = text;
    this.#reserve(length + 2);
    const bytes = this.#bytes;
    let end = this.#end;
    bytes[end++] = QUOTE;
    for (let at = 0; at < length; at++) {
      const code = text.charCodeAt(at);
      if (code < SPACE || code > LAST_ASCII || code === QUOTE || code === BACKSLASH) return false;
      bytes[end++] = code;
    }
    bytes[end++] = QUOTE;
    this.#end = end;
    return true;
  }

  #number(value: number): void {
    const size = Math.abs(value);
    const scaled = Math.round(size * SCALE);
    if (size < 2 ** 31 && scaled / SCALE === size) {
      const whole = size | 0;
      this.#decimal(value < 0, whole, (scaled - whole * SCALE) | 0);
    } else this.#ascii(JSON.stringify(value));
  }

  /** No two decimals of at most 15 digits are one double, so this is the shortest spelling. */
  #decimal(isNegative: boolean, whole: number, fraction: number): void {
    this.#reserve(16);
    const bytes = this.#bytes;
    let end = this.#end;
    if (isNegative) bytes[end++] = MINUS;
    const start = end++;
    for (let rest = whole; rest > 9; rest = (rest / 10) | 0) end++;
    for (let rest = whole, at = end; at > start; rest = (rest / 10) | 0) {
      bytes[--at] = ZERO + (rest % 10);
    }
    if (fraction > 0) bytes[end++] = POINT;
    for (let rest = fraction; rest > 0; rest = (rest * 10) % SCALE) {
      bytes[end++] = ZERO + (((rest * 10) / SCALE) | 0);
    }
    this.#end = end;
  }

  #nested(value: Json): void {
    const text = JSON.stringify(value);
    this.values += countValues([text]);
    this.#text(text);
  }

  #ascii(text: string): void {
    const { length } = text;
    this.#reserve(length);
    const bytes = this.#bytes;
    const start = this.#end;
    for (let at = 0; at < length; at++) bytes[start + at] = text.charCodeAt(at);
    this.#end = start + length;
  }

  #text(text: string): void {
    // A UTF-16 unit takes at most three bytes, so only long text is worth measuring.
    this.#reserve(text.length > SHORT_STRING ? Buffer.byteLength(text) : 3 * text.length);
    this.#end += this.#bytes.write(text, this.#end);
  }

  #reserve(length: number): void {
    if (this.#end + length > this.#bytes.length) this.#grow(this.#end + length);
  }

  #grow(least: number): void {
    const larger = Buffer.allocUnsafe(Math.max(least, 2 * this.#bytes.length));
    this.#bytes.copy(larger, 0, 0, this.#end);
    this.#use(larger);
  }

  #use(bytes: Buffer): void {
    this.#bytes = bytes;
    this.#view = viewOf(bytes);
  }
}

function viewOf({ buffer, byteOffset, length }: Buffer): DataView {
  return new DataView(buffer, byteOffset, length);
}
