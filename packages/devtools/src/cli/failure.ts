import { StageError, ValidationError } from '@stagekit/core';
import type { Output } from './output.js';

const OPTION = /\{ (encoding|delimiter|sheet|model|key): '([^']*)' \}/g;

/** The library's messages name options as a program writes them. Here they are flags. */
export function withFlags(message: string): string {
  return message.replace(OPTION, (_, name: string, value: string) => {
    const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    return `--${flag} ${/^[\w-]+$/.test(value) ? value : `'${value}'`}`;
  });
}

/** Prints why a command failed, and gives its exit code. Only an unforeseen error shows a stack. */
export function reportFailure(error: unknown, output: Output): number {
  const isKnown = error instanceof StageError;
  const isSystem = error instanceof Error && 'syscall' in error;
  const code = isKnown ? error.code : isSystem ? 'SYSTEM' : 'UNEXPECTED';
  const message = withFlags(error instanceof Error ? error.message : String(error));
  if (output.format === 'json') {
    const details = error instanceof ValidationError && { issues: error.issues };
    output.result({ error: { code, message, ...details } }, []);
  } else {
    const stack = code === 'UNEXPECTED' && error instanceof Error && error.stack;
    output.warn(`error: ${stack || message}`);
  }
  return code === 'USAGE' ? 2 : 1;
}
