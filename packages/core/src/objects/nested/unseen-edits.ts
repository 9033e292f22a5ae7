import type { Json } from '../../schema/json.js';
import type { Nested } from './nested.js';

// Bytes and custom values cannot report an edit. Nor can a date, map or set when the method is
// borrowed from its prototype. Such edits are found by comparing the value with what is stored.

/** Whether a nested value is a real date, map or set. */
export function isNative({ shape }: Nested): boolean {
  return shape === 'date' || shape === 'map' || shape === 'set';
}

/** Whether a value that cannot report edits differs from what is stored, or is no longer valid. */
export function hasUnseenEdit(nested: Nested): boolean {
  const { type, mirror, shape, children } = nested;
  const stored = nested.stored as Json;
  if (shape === 'date') return (mirror as Date).getTime() !== Date.parse(stored as string);
  if (shape === 'opaque') {
    try {
      return type.keyOf(type.store(nested.value)) !== type.keyOf(stored);
    } catch {
      return true;
    }
  }
  const { member, parts } = type.codec;
  if (!member) return false;
  const entries = [...(mirror as Map<unknown, unknown>).entries()];
  return (
    entries.length !== (stored as Json[]).length ||
    entries.some(([key, value], at) => {
      const entry = (stored as Json[])[at] as Json;
      if (!parts) return key !== member.decode(entry);
      const [name, part] = entry as [string, Json];
      const shows = children.get(name)?.value ?? parts.typeAt(stored, name)?.decode(part);
      return key !== member.decode(name) || value !== shows;
    })
  );
}
