import { ImportError } from '@stagekit/backup';
import { StageError, ValidationError } from '@stagekit/core';
import { withFlags } from './advice.js';
import type { Output } from './output.js';

/** The library's message lists the first few bad rows. Someone mending a file needs them all. */
function inFull(error: Error): string {
  if (!(error instanceof ImportError)) return error.message;
  const lines = error.issues.map(({ path, message }) => `${path}: ${message}`);
  return [error.message.split('\n')[0], ...lines].join('\n  ');
}

/** What went wrong, for someone at a command line. */
export function reasonOf(error: unknown): string {
  return withFlags(error instanceof Error ? inFull(error) : String(error));
}

/** Prints why a command failed, and gives its exit code. Only an unforeseen error shows a stack. */
export function reportFailure(error: unknown, output: Output): number {
  const isKnown = error instanceof StageError;
  const isSystem = error instanceof Error && 'syscall' in error;
  const code = isKnown ? error.code : isSystem ? 'SYSTEM' : 'UNEXPECTED';
  const message = reasonOf(error);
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
