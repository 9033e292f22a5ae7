import type { Node } from '@babel/types';
import { FormatError, LimitError } from '@stagekit/core';
import { limits } from '../limits.js';

const LONGEST_QUOTE = 40;

/** The text of a code backup, and the means to point into it. */
export class Source {
  constructor(
    readonly name: string,
    readonly text: string,
  ) {}

  /** `file:line:column`, counted from 1 as editors do. */
  place(offset: number): string {
    const breaks = /\r\n?|\n/g;
    let line = 1;
    let lineStart = 0;
    while (breaks.test(this.text) && breaks.lastIndex <= offset) {
      line++;
      lineStart = breaks.lastIndex;
    }
    return `${this.name}:${line}:${offset - lineStart + 1}`;
  }

  placeOf(node: Node): string {
    return this.place(node.start ?? 0);
  }

  /** Refuses a node. `reason` continues a sentence that starts by quoting it. */
  refuse(node: Node, reason: string): never {
    const start = node.start ?? 0;
    const end = node.end ?? start;
    const [first = ''] = this.text
      .slice(start, Math.min(end, start + LONGEST_QUOTE))
      .split(/[\r\n]/);
    const quote = first.length < end - start ? `${first}…` : first;
    throw new FormatError(`${this.place(start)}: \`${quote}\` ${reason}`);
  }

  notData(node: Node): never {
    this.refuse(node, 'is not data. A backup is read and never run, so write the value itself.');
  }
}

/** The error for more values than `limits.codeValues`. */
export function tooManyValues(subject: string): LimitError {
  return new LimitError(
    `${subject} has more than ${limits.codeValues} values in one piece. Start each instance on ` +
      "its own line, or raise limits.codeValues, from 'stagekit/backup'.",
  );
}

/** Refuses code whose syntax tree could exhaust memory, before it is parsed. */
export function checkValueCount(code: string, subject: () => string): void {
  if (code.length <= limits.codeValues) return;
  let count = 0;
  for (let at = code.indexOf(','); at >= 0; at = code.indexOf(',', at + 1)) {
    if (++count > limits.codeValues) throw tooManyValues(subject());
  }
}
