import { createRequire } from 'node:module';
import type { ParserOptions } from '@babel/parser';
import { FormatError, LimitError } from '@stagekit/core';
import { checkValueCount, type Source } from './source.js';

const OPTIONS: ParserOptions = {
  sourceType: 'module',
  plugins: ['typescript'],
  attachComment: false,
};

type Parser<T> = (code: string, options: ParserOptions) => T;
type ParserError = Error & { readonly pos?: number; readonly reasonCode?: string };

let loaded: typeof import('@babel/parser') | undefined;

/** The parser, loaded on first use. `unmarshal` is synchronous, so it cannot await an import. */
export function babel(): NonNullable<typeof loaded> {
  loaded ??= createRequire(import.meta.url)('@babel/parser') as NonNullable<typeof loaded>;
  return loaded;
}

/** Text that is not TypeScript. */
export class SyntaxFault extends FormatError {
  readonly offset: number;
  /** The file ends where it must go on. */
  readonly isCutShort: boolean;
  /** A comment or template is open, which text after the piece could close. */
  readonly mayCloseLater: boolean;

  constructor(source: Source, offset: number, cause: ParserError) {
    const inString = cause.reasonCode === 'UnterminatedString';
    const isCutShort = (inString ? /^[^\r\n]*$/ : /^\s*$/).test(source.text.slice(offset));
    const reason = isCutShort
      ? 'The file ends too early, so it may have been cut short'
      : cause.message.replace(/\.? \(\d+:\d+\)$/, '');
    super(`${source.place(offset)}: ${reason}. Mend the syntax there.`, { cause });
    this.offset = offset;
    this.isCutShort = isCutShort;
    this.mayCloseLater = /^Unterminated(Comment|Template)/.test(cause.reasonCode ?? '');
  }
}

/** Parses a piece of the source that starts at `start`. Positions point into the whole source. */
export function parseAt<T>(source: Source, code: string, start: number, parser: Parser<T>): T {
  checkValueCount(code, () => source.place(start));
  try {
    return parser(code, { ...OPTIONS, startIndex: start, startColumn: start });
  } catch (error) {
    if (error instanceof RangeError) {
      throw new LimitError(`${source.name} nests too deeply to be parsed.`, { cause: error });
    }
    // Babel adds `startIndex` to the position of some errors but not of others.
    const cause = ((start > 0 && errorOf(code, parser)) || error) as ParserError;
    throw new SyntaxFault(source, start + (cause.pos ?? 0), cause);
  }
}

function errorOf(code: string, parser: Parser<unknown>): unknown {
  try {
    parser(code, OPTIONS);
    return undefined;
  } catch (error) {
    return error;
  }
}
