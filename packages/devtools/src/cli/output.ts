import type { backRepoKit } from '@stagekit/core';

interface Stream {
  write(text: string): unknown;
  readonly isTTY?: boolean;
  readonly columns?: number;
}

/** Where a command prints. `process` is one. */
export interface Streams {
  readonly stdout: Stream;
  readonly stderr: Stream;
}

const CLEAR_LINE = '\r\x1b[K';
/** In a log, steps are worth a line only once the work has turned out to be long. */
const QUIET_MILLISECONDS = 3000;
const REDRAW_MILLISECONDS = 100;

/** Stored text must not be able to move the cursor or recolour the terminal. */
function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

/** A count with its noun, such as `6,892 instances`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

/** Prints results on standard output, and all else on standard error. */
export class Output {
  /** A command that ran to its end and found something wrong sets this to 1. */
  exitCode = 0;
  readonly format: 'json' | 'text';
  readonly #streams: Streams;
  readonly #start = performance.now();
  #showsProgress = false;
  #step: string | undefined;
  #advancedAt = -Infinity;

  constructor(streams: Streams, format: 'json' | 'text') {
    this.#streams = streams;
    this.format = format;
  }

  /** Prints `data` under `--json`, and otherwise the lines. */
  result(data: unknown, lines: readonly string[]): void {
    this.progress();
    const text =
      this.format === 'json' ? JSON.stringify(data, null, 2) : printable(lines.join('\n'));
    this.#streams.stdout.write(`${text}\n`);
  }

  /** Prints a message that is no part of the result. */
  warn(message: string): void {
    this.progress();
    this.#streams.stderr.write(`${printable(message)}\n`);
  }

  /** Names the step that starts now. With no step, it clears the last one from the terminal. */
  progress(step?: string): void {
    this.#step = step;
    if (step === undefined) this.#clear();
    else this.#show(step);
  }

  /** Shows how far the step has got, as often as suits a terminal or a log. */
  readonly advance = ({ what, done, total }: backRepoKit.Progress): void => {
    const pause = this.#streams.stderr.isTTY ? REDRAW_MILLISECONDS : QUIET_MILLISECONDS;
    if (this.#step === undefined || performance.now() - this.#advancedAt < pause) return;
    this.#advancedAt = performance.now();
    const count = done.toLocaleString('en-US');
    const share =
      total && `${Math.floor((100 * done) / total)}%, ${count} of ${total.toLocaleString('en-US')}`;
    this.#show(`${this.#step}: ${share || count} ${what}`);
  };

  #show(text: string): void {
    const { stderr } = this.#streams;
    if (stderr.isTTY) {
      // A line that wraps could not be cleared.
      const line = printable(text).slice(0, (stderr.columns || Infinity) - 2);
      stderr.write(`${this.#showsProgress ? CLEAR_LINE : ''}${line}…`);
      this.#showsProgress = true;
    } else if (this.format === 'text' && performance.now() - this.#start > QUIET_MILLISECONDS) {
      stderr.write(`${printable(text)}…\n`);
    }
  }

  #clear(): void {
    if (this.#showsProgress) this.#streams.stderr.write(CLEAR_LINE);
    this.#showsProgress = false;
  }
}
