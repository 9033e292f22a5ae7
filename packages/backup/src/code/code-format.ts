import { dirname, resolve } from 'node:path';
import { StageError } from '@stagekit/core';
import { decodeText } from '../files/decode-text.js';
import { readBytes } from '../files/read-file.js';
import { replaceFile } from '../files/replace-file.js';
import type { Format } from '../format.js';
import type { BackupOptions } from '../options.js';
import { specifiersOf } from './imports.js';
import { readModule } from './read-module.js';
import { Source } from './source.js';
import { writeModule } from './write-module.js';

const stem = (path: string): string => path.replace(/\.m?[jt]s$/i, '');

/** `backup(stage, 'models.ts')` is an easy slip, and would destroy the user's source. */
export function refuseOwnModels(path: string, { models }: BackupOptions): void {
  const imported = specifiersOf(models).map((specifier) => stem(resolve(dirname(path), specifier)));
  if (!imported.includes(stem(resolve(path)))) return;
  throw new StageError('USAGE', `${path} is where the models are. Back up to another file.`);
}

/** The language that a path's extension stands for. */
export function languageOf(path: string): 'ts' | 'js' {
  return /js$/i.test(path) ? 'js' : 'ts';
}

/** A TypeScript or JavaScript module that makes the instances. */
export const codeFormat: Format = {
  async write(path, contents, options) {
    refuseOwnModels(path, options);
    await replaceFile(path, writeModule(contents, { ...options, language: languageOf(path) }));
  },

  async read(path, models, { encoding }) {
    return readModule(new Source(path, decodeText(await readBytes(path), path, encoding)), models);
  },
};
