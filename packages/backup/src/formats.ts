import { extname } from 'node:path';
import { FormatError } from '@stagekit/core';
import { codeFormat } from './code/code-format.js';
import type { Format } from './format.js';

const FORMATS: readonly Format[] = [codeFormat];

/** The format that a path's extension stands for. */
export function formatOf(path: string): Format {
  const extension = extname(path).toLowerCase();
  const format = FORMATS.find(({ extensions }) => extensions.includes(extension));
  if (format) return format;
  const known = FORMATS.flatMap(({ extensions }) => extensions).join(', ');
  throw new FormatError(`${path} names no backup format. End the path with one of ${known}.`);
}
