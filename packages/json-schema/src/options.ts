import { backRepoKit, StageError } from '@stagekit/core';

/** The options that were given, once none of them is unknown. */
export function optionsOf<T extends object>(
  call: string,
  options: T,
  known: (keyof T & string)[],
): Partial<T> {
  // As the callback of `map`, a call is given an index here.
  return typeof options === 'number' ? {} : backRepoKit.knownOptions(call, options, known);
}

/** The error for an option whose value could only be ignored or misread. */
export function badOption(call: string, name: string, wanted: string): StageError {
  return new StageError('USAGE', `In ${call}, ${name} is ${wanted}.`);
}
