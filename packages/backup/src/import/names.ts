import { createRequire } from 'node:module';

/** Names whose singular nobody would use for a class. */
const UNCOUNTED = /^(data|metadata|media)$/i;

/** A file without line ends is one huge header. */
const LONGEST_NAME = 1000;

/** The words of a name in any style: `HTTPStatus`, `order_items`, `First name`. */
export function wordsOf(name: string): string[] {
  const spaced = name
    .slice(0, LONGEST_NAME)
    .normalize('NFKC')
    .replace(/['’]/g, '')
    .replace(/IDs\b/g, 'Ids')
    .replace(/([\p{Ll}\p{N}])(\p{Lu})/gu, '$1 $2')
    .replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1 $2');
  return (
    spaced
      .toLowerCase()
      .normalize('NFC')
      .match(/\p{ID_Continue}(?<!_)(?:(?!_)\p{ID_Continue})*/gu) ?? []
  );
}

/** A name without its case, spaces and signs, for matching. */
export function fold(name: string): string {
  return wordsOf(name).join('') || name.trim();
}

let pluralize: typeof import('pluralize') | undefined;

function inflected(words: readonly string[], form: 'singular' | 'plural'): string[] {
  const last = words.at(-1);
  if (last === undefined || !/^[a-z]{3,40}$/.test(last) || UNCOUNTED.test(last)) return [...words];
  // It compiles its rules as it loads, which a program that only backs up should not wait for.
  pluralize ??= createRequire(import.meta.url)('pluralize') as NonNullable<typeof pluralize>;
  return [...words.slice(0, -1), pluralize[form](last)];
}

export const singular = (words: readonly string[]): string[] => inflected(words, 'singular');
export const plural = (words: readonly string[]): string[] => inflected(words, 'plural');

/** What `Order Items` and `OrderItem` have in common. */
export function stemOf(name: string): string {
  return singular(wordsOf(name)).join('') || name.trim();
}

/** Whether a name ends in the word `id` or `ids`. */
export function endsInId(name: string): boolean {
  return /^ids?$/.test(wordsOf(name).at(-1) ?? '');
}

/** The words of a ref's column without its `id`: `tag_ids` gives `tags`. */
export function refWords(name: string): string[] {
  const words = wordsOf(name);
  if (words.length < 2 || !endsInId(name)) return words;
  return words.at(-1) === 'ids' ? plural(words.slice(0, -1)) : words.slice(0, -1);
}

/** Whether a column's name says that it is the id of this table. */
export function namesOwnId(column: string, table: string): boolean {
  return ['id', `${stemOf(table)}id`, `${fold(table)}id`].includes(fold(column));
}

/** Whether a column's name says that it holds money. */
export function namesMoney(column: string): boolean {
  return /^(price|cost|salary|balance|fee|freight|wage|revenue|subtotal)s?$/.test(
    wordsOf(column).at(-1) ?? '',
  );
}
