import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { FormatError } from '@stagekit/core';
import { codeFormat } from './code/code-format.js';
import type { Format } from './format.js';
import { jsonFormat } from './json/json-format.js';

/** A format whose libraries are loaded when it is first used. */
function lazy(load: () => Promise<Format>): Format {
  return {
    write: async (...given) => (await load()).write(...given),
    read: async (...given) => (await load()).read(...given),
  };
}

const loadCsv = async (): Promise<Format> => (await import('./csv/csv-format.js')).csvFormat;

const CSV_FOLDER: Format = {
  ...lazy(loadCsv),
  fingerprint: async (path) => (await loadCsv()).fingerprint?.(path),
};

const BY_EXTENSION = new Map([
  ...['.ts', '.mts', '.js', '.mjs'].map((extension) => [extension, codeFormat] as const),
  ['.json', jsonFormat],
  ['.xlsx', lazy(async () => (await import('./xlsx/xlsx-format.js')).xlsxFormat)],
  ['', CSV_FOLDER],
]);

/** The format that a path stands for: that of its extension, or CSV files for a folder. */
export function formatOf(path: string): Format {
  const format = /[\\/]$/.test(path) ? CSV_FOLDER : BY_EXTENSION.get(extname(path).toLowerCase());
  if (format) return format;
  if (existsSync(`${path}/.`)) return CSV_FOLDER;
  const known = [...BY_EXTENSION.keys()].filter(Boolean).join(', ');
  throw new FormatError(
    `${path} names no backup format. End the path with one of ${known}, ` +
      'or with a slash for a folder of CSV files.',
  );
}
