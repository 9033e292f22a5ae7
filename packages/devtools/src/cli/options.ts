import type { InstanceKey } from '@stagekit/core';
import { InvalidArgumentError, Option } from 'commander';

/** The values of `--models` and `--db`. */
export interface StageOptions {
  readonly models: string;
  readonly db: string;
}

/** `--models`, as every command takes it. */
export function modelsOption(): Option {
  return new Option('--models <file>', 'the module that exports the models').default('models.ts');
}

/** `--db`, as every command takes it. */
export function dbOption(): Option {
  return new Option('--db <location>', 'a SQLite file, a code file or a postgres:// URL').default(
    'stage.db',
  );
}

/** The values of those and of `--branch`. */
export interface BranchedOptions extends StageOptions {
  readonly branch?: string | undefined;
}

/** `--branch`, for commands that can work on one in place of the main line. */
export function branchOption(use: 'read' | 'write'): Option {
  const what = use === 'read' ? 'read a branch' : 'write to a branch, which is made if it is new';
  return new Option('--branch <name>', what);
}

/** `--create`, for commands that can make a database. */
export function createOption(
  description = "add Stagekit's tables to a database that has others",
): Option {
  return new Option('--create', description);
}

/** `--encoding`, for commands that read text files. */
export function encodingOption(): Option {
  return new Option('--encoding <name>', 'the code page of a text file, such as windows-1252');
}

/** `--delimiter`, for commands that read CSV files. */
export function delimiterOption(): Option {
  const option = new Option('--delimiter <text>', 'what separates the cells');
  return option.argParser((text) => text.replace('\\t', '\t'));
}

/** `--decimal`, for the same commands. */
export function decimalOption(): Option {
  return new Option('--decimal <sign>', 'the sign before a fraction').choices(['.', ',']);
}

/** Reads an argument that names an instance. */
export function instanceKey(text: string): InstanceKey {
  const [, model, id] = /^([^:]+):(.+)$/s.exec(text) ?? [];
  if (model && id) return { model, id };
  throw new InvalidArgumentError('Write the model and the id, as in Album:42.');
}

/** Reads an argument that is a count or a revision. */
export function wholeNumber(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number.');
}
