import type { Run } from '../differing-runs.js';
import { Differ, fused } from './differ.js';
import { type Splice, stretches, type Versions } from './stretches.js';

const LINES = /[^\n]*\n|[^\n]+/g;

/** Scripts that put no space between words go by character. No token parts a surrogate pair. */
const UNSPACED = String.raw`\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const WORDS = new RegExp(
  String.raw`\r?\n|[^\S\r\n]+|[${UNSPACED}]\p{M}*|[^\s${UNSPACED}]+|\r`,
  'gu',
);
const SPACE = /^[^\S\r\n]+$/;

/** A text in pieces: what is merged, and the passages that both writers edited. */
export function mergeText(texts: Versions<string>): (string | Versions<string>)[] {
  const differ = new Differ();
  return split(texts, LINES, differ).flatMap((piece) =>
    typeof piece === 'string' ? piece : split(piece, WORDS, differ),
  );
}

function split(
  texts: Versions<string>,
  token: RegExp,
  differ: Differ,
): (string | Versions<string>)[] {
  const tokensOf = (text: string): string[] => text.match(token) ?? [];
  const [base, ours, theirs] = [tokensOf(texts.base), tokensOf(texts.ours), tokensOf(texts.theirs)];
  // A rewritten phrase still has its spaces, and is one edit all the same.
  const runsTo = (tokens: string[]): Run[] =>
    fused(
      differ.runs(base, tokens),
      ([, end], [start]) => start === end + 1 && SPACE.test(base[end] as string),
    );
  // Edits that touch would run together into words that neither wrote, unless a line ends there.
  const collide = (first: Splice<string>, second: Splice<string>): boolean => {
    if (first.start === second.end) return true;
    const before = first.items.at(-1) ?? base[first.start - 1] ?? '\n';
    const after = second.items[0] ?? base[second.end] ?? '\n';
    return !before.endsWith('\n') && !/^\r?\n/.test(after);
  };
  const runs = { ours: runsTo(ours), theirs: runsTo(theirs) };
  return stretches({ base, ours, theirs }, runs, collide).map((piece) =>
    Array.isArray(piece)
      ? piece.join('')
      : { base: piece.base.join(''), ours: piece.ours.join(''), theirs: piece.theirs.join('') },
  );
}
