import type { ArrayExpression, Node, Statement } from '@babel/types';
import { FormatError } from '@stagekit/core';
import { type Outline, outline } from './outline.js';
import { babel, parseAt, SyntaxFault } from './parse-piece.js';
import type { Source } from './source.js';

// A syntax tree is some forty times the size of its text, so a large list is parsed in pieces.
// A cut is only guessed, at a line that starts with `new`, and the parser then proves it: the piece
// parses as a whole list only if the cut lies between two instances. After a wrong guess, in a
// comment, a template or a nested list, the piece is made longer.

const PIECE_LENGTH = 1 << 15;
const FIRST_INSTANCE = /^[ \t]*new /m;
const CLOSERS = [']', ']}'];
const MOST_HEAD_GUESSES = 8;

/** The declarations of a module, and the items of its list, which are parsed as they are read. */
export interface ParsedModule {
  readonly declarations: readonly Statement[];
  readonly items: Iterable<Node>;
}

/** The part of the module up to `cut`, which lies between two instances. */
interface Head extends Outline {
  readonly cut: number;
  /** What starts the line of each instance. */
  readonly marker: string;
}

/** Parses a backup module, in memory that does not grow with its number of instances. */
export function parseModule(source: Source): ParsedModule {
  const head = source.text.length > PIECE_LENGTH ? findHead(source) : undefined;
  if (head) return { declarations: head.declarations, items: itemsInPieces(source, head) };
  const { declarations, list } = parseOutline(source, source.text, 0);
  return { declarations, items: itemsOf(list, source) };
}

/** The items of an array, which must have no holes. */
export function itemsOf(list: ArrayExpression, source: Source): Node[] {
  if (list.elements.includes(null)) source.refuse(list, 'has two commas in a row. Remove one.');
  return list.elements as Node[];
}

function parseOutline(source: Source, code: string, startIndex: number): Outline {
  const found = outline(parseAt(source, code, startIndex, babel().parse).program, source);
  if (found) return found;
  throw new FormatError(
    `${source.place(source.text.length)}: there is no \`export default () => [ … ]\`, ` +
      'so this is not a backup, or it was cut short.',
  );
}

/** Runs a guess, for which a `FormatError` only means that the guess was wrong. */
function attempt<T>(guess: () => T): T | undefined {
  try {
    return guess();
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}

function endsBetweenItems(list: Node, cut: number): list is ArrayExpression {
  if (list.type !== 'ArrayExpression' || list.end !== cut + 1) return false;
  return list.elements.length === 0 || list.extra?.trailingComma !== undefined;
}

function findHead(source: Source): Head | undefined {
  const { text } = source;
  const guesses = new RegExp(FIRST_INSTANCE, 'gm');
  guesses.lastIndex = Math.max(0, text.search(/^export default/m));
  for (let tries = 0; tries < MOST_HEAD_GUESSES; tries++) {
    const guess = guesses.exec(text);
    if (!guess) break;
    const cut = guess.index;
    for (const closer of CLOSERS) {
      const found = attempt(() => parseOutline(source, text.slice(0, cut) + closer, 0));
      if (found && endsBetweenItems(found.list, cut)) {
        return { ...found, cut, marker: text.charAt(cut - 1) + guess[0] };
      }
    }
  }
  return undefined;
}

function* itemsInPieces(source: Source, head: Head): Generator<Node> {
  const { text } = source;
  // A file that was cut short is found out now, and not after reading all of it.
  probe(
    () => rejoined(source, head, text.lastIndexOf(head.marker) + 1),
    (fault) => fault.isCutShort,
  );
  yield* itemsOf(head.list, source);
  let from = head.cut;
  let reach = PIECE_LENGTH;
  for (;;) {
    const cut = text.indexOf(head.marker, from + reach) + 1;
    if (cut === 0) break;
    const piece = attempt(() =>
      parseAt(source, `[${text.slice(from, cut)}]`, from - 1, babel().parseExpression),
    );
    if (piece && endsBetweenItems(piece, cut)) {
      yield* itemsOf(piece, source);
      from = cut;
      reach = PIECE_LENGTH;
    } else {
      probe(
        () => rejoined(source, head, from, cut),
        (fault) => fault.offset < cut && !fault.mayCloseLater,
      );
      reach = 2 * (cut - from);
    }
  }
  yield* lastItems(source, head, from);
}

/** The head and the rest make a whole module, without the pieces that were read. */
function rejoined(source: Source, head: Head, from: number, to?: number): Outline {
  const code = source.text.slice(0, head.cut) + source.text.slice(from, to);
  return parseOutline(source, code, from - head.cut);
}

/** Parses a stretch of the list, and throws only a fault that no wrong cut could explain. */
function probe(parseStretch: () => unknown, isCertain: (fault: SyntaxFault) => boolean): void {
  try {
    parseStretch();
  } catch (error) {
    if (error instanceof SyntaxFault && isCertain(error)) throw error;
  }
}

function lastItems(source: Source, head: Head, from: number): Node[] {
  const { declarations, list } = rejoined(source, head, from);
  const late = declarations[head.declarations.length];
  if (late) source.refuse(late, 'comes after the list of instances. Move it above.');
  return itemsOf(list, source).slice(head.list.elements.length);
}
