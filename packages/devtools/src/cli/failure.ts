import { ImportError } from '@stagekit/backup';
import { StageError, ValidationError } from '@stagekit/core';
import type { Output } from './output.js';

const OPTION =
  /\{ (encoding|delimiter|sheet|model|key|headerRow|dateOrder|decimal|ignore): \[?(?:'(.*?)'|"(.*?)"|(\d+))\]? \}/g;
const REF = /\{ refs: \{ '(.*?)': (?:'(.*?)'|null) \} \}/g;

function argument(text: string): string {
  return /^[\w.,=-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** The library's messages name options as a program writes them. Here they are flags. */
export function withFlags(message: string): string {
  return message
    .replace(REF, (_, column: string, table = '') => `--ref ${argument(`${column}=${table}`)}`)
    .replace(OPTION, (_, name: string, single?: string, double?: string, digits?: string) => {
      const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
      const value = single ?? double ?? digits ?? '';
      return `--${flag} ${name === 'decimal' ? `'${value}'` : argument(value)}`;
    });
}

/** The library's message lists the first few bad rows. Someone mending a file needs them all. */
function inFull(error: Error): string {
  if (!(error instanceof ImportError)) return error.message;
  const lines = error.issues.map(({ path, message }) => `${path}: ${message}`);
  return [error.message.split('\n')[0], ...lines].join('\n  ');
}

/** Prints why a command failed, and gives its exit code. Only an unforeseen error shows a stack. */
export function reportFailure(error: unknown, output: Output): number {
  const isKnown = error instanceof StageError;
  const isSystem = error instanceof Error && 'syscall' in error;
  const code = isKnown ? error.code : isSystem ? 'SYSTEM' : 'UNEXPECTED';
  const message = withFlags(error instanceof Error ? inFull(error) : String(error));
  if (output.format === 'json') {
    const details = error instanceof ValidationError && {
      issues: error.issues.map((issue) => ({ ...issue, message: withFlags(issue.message) })),
    };
    output.result({ error: { code, message, ...details } }, []);
  } else {
    const stack = code === 'UNEXPECTED' && error instanceof Error && error.stack;
    output.warn(`error: ${stack || message}`);
  }
  return code === 'USAGE' ? 2 : 1;
}
