import { equalJson, type Json } from '../json.js';

/** The nested objects that have been handed out, each with the stored value that it shows. */
export const shown = new WeakMap<object, { readonly stored: Json | undefined }>();

/**
 * Gives the very stored value that `value` shows, if it is still the same. An item is recognised
 * by that identity, so it stays live through `post.items = post.items.filter(…)`.
 */
export function keepIdentity(value: object, stored: Json): Json {
  const known = shown.get(value)?.stored;
  return equalJson(known, stored) ? (known as Json) : stored;
}
