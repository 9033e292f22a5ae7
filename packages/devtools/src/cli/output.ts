interface Stream {
  write(text: string): unknown;
  readonly isTTY?: boolean;
}

/** Where a command prints. `process` is one. */
export interface Streams {
  readonly stdout: Stream;
  readonly stderr: Stream;
}

const CLEAR_LINE = '\r\x1b[K';
/** In a log, steps are worth a line only once the work has turned out to be long. */
const QUIET_MILLISECONDS = 3000;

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
    const { stderr } = this.#streams;
    if (this.#showsProgress) stderr.write(CLEAR_LINE);
    this.#showsProgress = step !== undefined && stderr.isTTY === true;
    if (step === undefined) return;
    if (stderr.isTTY) stderr.write(`${printable(step)}…`);
    else if (this.format === 'text' && performance.now() - this.#start > QUIET_MILLISECONDS) {
      stderr.write(`${printable(step)}…\n`);
    }
  }
}
