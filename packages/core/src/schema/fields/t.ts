import { takesAtMost } from '../arguments.js';
import { array, map, set, tuple } from './collections.js';
import { json } from './json-value.js';
import { bigint, decimal, int, number } from './numbers.js';
import { object, union } from './objects.js';
import { bytes, custom } from './opaque.js';
import { inverse, ref, refs } from './relations.js';
import { boolean, enumeration, string } from './text.js';
import { date, day, duration } from './time.js';

function taking<Make extends (...args: never) => unknown>(
  most: number,
  name: string,
  make: Make,
): Make {
  const counted = (...args: unknown[]): unknown => {
    takesAtMost(`t.${name}`, most, args);
    return Reflect.apply(make, undefined, args);
  };
  return counted as unknown as Make;
}

/** The field types. */
export const t = {
  string: taking(1, 'string', string),
  int: taking(1, 'int', int),
  number: taking(1, 'number', number),
  bigint: taking(1, 'bigint', bigint),
  decimal: taking(1, 'decimal', decimal),
  boolean: taking(0, 'boolean', boolean),
  date: taking(1, 'date', date),
  day: taking(1, 'day', day),
  duration: taking(1, 'duration', duration),
  bytes: taking(1, 'bytes', bytes),
  enum: taking(1, 'enum', enumeration),
  json: taking(0, 'json', json),
  object: taking(1, 'object', object),
  array: taking(2, 'array', array),
  tuple: taking(1, 'tuple', tuple),
  set: taking(2, 'set', set),
  map: taking(3, 'map', map),
  union: taking(2, 'union', union),
  custom: taking(1, 'custom', custom),
  ref: taking(2, 'ref', ref),
  refs: taking(2, 'refs', refs),
  inverse: taking(2, 'inverse', inverse),
};
