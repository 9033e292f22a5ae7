import { equalJson, type Json, type JsonObject, own, setOwn } from '../json.js';
import type { Parts } from './codec.js';

export function listParts(typeAt: Parts['typeAt']): Parts {
  return {
    typeAt,
    entries: (stored) => (stored as Json[]).entries(),
    get: (stored, key) => (stored as Json[])[Number(key)],
    with(stored, key, part) {
      const copy = (stored as Json[]).slice();
      copy[key as number] = part ?? null;
      return copy;
    },
  };
}

export function objectParts(typeAt: Parts['typeAt']): Parts {
  return {
    typeAt,
    entries: (stored) => Object.entries(stored as JsonObject),
    get: (stored, key) => own(stored as JsonObject, String(key)),
    with(stored, key, part) {
      const copy: Record<string, Json> = { ...(stored as JsonObject) };
      if (part === undefined) delete copy[key as string];
      else setOwn(copy, key as string, part);
      return copy;
    },
  };
}

/** When both writers only appended to a list, keeps both additions, with theirs first. */
export function mergeAppends(base: Json, ours: Json, theirs: Json): Json[] | undefined {
  if (!Array.isArray(base) || !Array.isArray(ours) || !Array.isArray(theirs)) return undefined;
  const extendsBase = (list: Json[]): boolean =>
    base.every((item, at) => equalJson(item, list[at]));
  return extendsBase(ours) && extendsBase(theirs)
    ? theirs.concat(ours.slice(base.length))
    : undefined;
}

/** Containers arrive from forms and files as JSON text. */
export function fromJsonText(loose: unknown): unknown {
  if (typeof loose !== 'string') return loose;
  if (loose === '') return undefined;
  try {
    return JSON.parse(loose);
  } catch {
    return loose;
  }
}
