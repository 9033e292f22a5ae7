import { array, map, set, tuple } from './collections.js';
import { json } from './json-value.js';
import { bigint, decimal, int, number } from './numbers.js';
import { object, union } from './objects.js';
import { bytes, custom } from './opaque.js';
import { inverse, ref, refs } from './relations.js';
import { boolean, enumeration, string } from './text.js';
import { date, duration } from './time.js';

/** The field types. */
export const t = {
  string,
  int,
  number,
  bigint,
  decimal,
  boolean,
  date,
  duration,
  bytes,
  enum: enumeration,
  json,
  object,
  array,
  tuple,
  set,
  map,
  union,
  custom,
  ref,
  refs,
  inverse,
};
