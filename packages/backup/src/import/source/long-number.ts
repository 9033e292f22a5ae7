import { readNumber } from '../spelling/numbers.js';

/** A number in JSON that a double would round, as a plain numeral. */
export class LongNumber {
  constructor(readonly numeral: string) {}

  toString(): string {
    return this.numeral;
  }
}

const significant = (numeral: string): string =>
  numeral.replace(/e.*|\D/gi, '').replace(/^0+|(?<!0)0+$/g, '');

/** Whether a numeral of JSON says more than a double holds. One printed to 17 digits does not. */
export function wouldRound(numeral: string): boolean {
  if (numeral.length < 16 && !/e/i.test(numeral)) return false;
  const value = Number(numeral);
  if (/^-?\d+$/.test(numeral)) return !Number.isSafeInteger(value);
  const digits = significant(numeral);
  if (digits === '' || significant(String(value)) === digits) return false;
  return digits.length > 100 || significant(value.toPrecision(digits.length)) !== digits;
}

/** The exact value of such a numeral. One too long even for `t.decimal` stays text. */
export function exactNumber(numeral: string): bigint | LongNumber | string {
  if (/^-?\d{1,40}$/.test(numeral)) return BigInt(numeral);
  const plain = readNumber(numeral, '.');
  return plain === undefined || plain.length > 1000 ? numeral : new LongNumber(plain);
}
