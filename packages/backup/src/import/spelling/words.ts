/** Spreadsheets save TRUE and FALSE in the user's language. */
const TRUE = /^(true|wahr|vrai|verdadero|verdadeiro|vero|waar)$/i;
const FALSE = /^(false|falsch|faux|falso|onwaar)$/i;
const YES = /^(yes|y|t|ja|oui|s[iíì]|sim)$/i;
const NO = /^(no|n|f|nein|nee|non|não)$/i;
const NOTHING = /^(null|nil|none|nan|na|#?n\/a|\\N|[-–—])$/i;

/** The boolean that a word such as `TRUE` or `yes` stands for. */
export function readBoolean(text: string): boolean | undefined {
  if (TRUE.test(text) || YES.test(text)) return true;
  return FALSE.test(text) || NO.test(text) ? false : undefined;
}

const PAIRS = ['yes no', 'ja nein', 'ja nee', 'oui non', 'sí no', 'sì no', 'sim não'];

/**
 * Whether a column's words can only be booleans: one spelling of true and one of false, in one
 * language. Others may be codes, as `NO` and `SI` are countries, and `F` and `T` grades.
 */
export function areBooleans(texts: readonly string[]): boolean {
  const words = [...new Set(texts.map((text) => text.toLowerCase()))];
  const [yes, no] = [true, false].map((value) => words.filter((w) => readBoolean(w) === value));
  if (yes?.length === 1 && no?.length === 1 && PAIRS.includes(`${yes} ${no}`))
    return words.length === 2;
  const isPlain = (word: string): boolean => TRUE.test(word) || FALSE.test(word);
  return words.every(isPlain) && new Set(words.map(readBoolean)).size === words.length;
}

/** Whether a word such as `NULL` or `n/a` stands for no value, in a column that is not text. */
export function meansNothing(value: unknown): boolean {
  return typeof value === 'string' && NOTHING.test(value);
}
