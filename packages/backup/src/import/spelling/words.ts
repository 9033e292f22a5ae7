/** Spreadsheets save TRUE and FALSE in the user's language. */
const TRUE = /^(true|wahr|vrai|verdadero|verdadeiro|vero|waar)$/i;
const FALSE = /^(false|falsch|faux|falso|onwaar)$/i;
const YES = /^(yes|y|t|ja|oui|s[ií]|sim)$/i;
const NO = /^(no|n|f|nein|nee|non|não)$/i;
const NOTHING = /^(null|nil|none|nan|na|#?n\/a|\\N|[-–—])$/i;

/** The boolean that a word such as `TRUE` or `yes` stands for. */
export function readBoolean(text: string): boolean | undefined {
  if (TRUE.test(text) || YES.test(text)) return true;
  return FALSE.test(text) || NO.test(text) ? false : undefined;
}

/** Whether a word can only be a boolean. `NO` may be Norway, and `F` a grade. */
export function isPlainlyBoolean(text: string): boolean {
  return TRUE.test(text) || FALSE.test(text);
}

/** Whether a word such as `NULL` or `n/a` stands for no value, in a column that is not text. */
export function meansNothing(value: unknown): boolean {
  return typeof value === 'string' && NOTHING.test(value);
}
