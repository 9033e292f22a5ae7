import type { Json, TypeDescription } from '@stagekit/core';
import { dateText, durationText, isDated, memberText } from '../../parts/wording.js';

/** A stored value as the text that is edited and copied. Pasted back, it gives the same value. */
export function cellText(type: TypeDescription, value: Json | undefined): string {
  if (value === null || value === undefined) return '';
  if (type.kind === 'json' || type.kind === 'custom' || typeof value === 'object')
    return JSON.stringify(value);
  if (type.kind === 'enum') return memberText(type, value);
  if (type.kind === 'duration') return durationText(value as number);
  return isDated(type) ? dateText(value as string) : String(value);
}
