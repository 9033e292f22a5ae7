import { expected, refuse } from './fields/refusal.js';
import { storableText } from './fields/text.js';

const LONGEST_ID = 512;
const COUNTER_END = 0x1_0000;

let time = 0;
let prefix = '';
let counter = COUNTER_END;

const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, '0');

let pool = new Uint16Array(0);

/** One call for randomness costs as much as many words of it. */
function randomWords(count: number): Uint16Array {
  if (pool.length < count) pool = crypto.getRandomValues(new Uint16Array(64 * count));
  const words = pool.subarray(0, count);
  pool = pool.subarray(count);
  return words;
}

/** A version 7 UUID. Those made in one millisecond share their random part and count upwards. */
export function newId(): string {
  const now = Date.now();
  if (now > time || counter === COUNTER_END) {
    time = Math.max(now, time + 1);
    const [a = 0, b = 0, c = 0, d = 0, e = 0] = randomWords(5);
    const clock = hex(time, 12);
    const random = `7${hex(a >> 4, 3)}-${hex(0x8000 | (b >> 2), 4)}-${hex(c, 4)}${hex(d, 4)}`;
    prefix = `${clock.slice(0, 8)}-${clock.slice(8)}-${random}`;
    counter = e >> 1;
  }
  return prefix + hex(counter++, 4);
}

export function validId(id: unknown): string {
  if (typeof id !== 'string') expected('an id in a string', id);
  if (id === '' || id.length > LONGEST_ID) refuse(`an id must have 1 to ${LONGEST_ID} characters`);
  return storableText(id);
}

/** Other people's data often has integer ids. */
export function idFrom(loose: unknown): string {
  return validId(Number.isSafeInteger(loose) || typeof loose === 'bigint' ? String(loose) : loose);
}
