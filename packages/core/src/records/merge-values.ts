import { Refusal } from '../schema/fields/refusal.js';
import { equalJson, type Json } from '../schema/json.js';
import type { Field, ModelInfo } from '../schema/model-info.js';
import type { Row } from './row.js';

/**
 * What a field becomes when we changed it from `base` and they may have too. It is undefined for
 * a conflict, which equal values are as well: two increments from 5 must not end at 6.
 */
export function mergeField(
  model: ModelInfo,
  field: Field,
  base: Json,
  ours: Json,
  theirs: Json,
): Json | undefined {
  if (equalJson(base, theirs)) return ours;
  if (field === model.updatedAt) return (ours as string) > (theirs as string) ? ours : theirs;
  const merged = field.type.codec.merge?.(base, ours, theirs);
  try {
    if (merged !== undefined) field.type.verify(merged);
    return merged;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** A new place in the order, or a new timestamp, is no edit that a removal could lose. */
export function isUnedited(model: ModelInfo, base: Row | undefined, row: Row | undefined): boolean {
  if (!base || !row) return base === row;
  return model.declared.every(({ slot }) => equalJson(base[slot], row[slot]));
}

/**
 * Whether a value is chosen rather than worked out from the one before, as a count is. A live pull
 * that finds the very choice that we made already committed leaves nothing to decide.
 */
export function isChosen({ type }: Field): boolean {
  return ['string', 'boolean', 'enum', 'date', 'bytes', 'ref'].includes(type.codec.describe().kind);
}
