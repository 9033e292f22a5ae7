import { limits as fileLimits } from '@stagekit/backup';
import { limits as valueLimits } from '@stagekit/core';
import { InvalidArgumentError, Option } from 'commander';
import { wholeNumber } from './options.js';

const TABLES: readonly Record<string, number>[] = [fileLimits, valueLimits];

function setLimit(text: string): string {
  const [name = '', value = ''] = text.split('=');
  const table = TABLES.find((each) => Object.hasOwn(each, name));
  if (!table) {
    const names = TABLES.flatMap((each) => Object.keys(each)).join(', ');
    throw new InvalidArgumentError(`Write it as in cells=50000000. The limits are ${names}.`);
  }
  table[name] = wholeNumber(value);
  return text;
}

/** `--max`, which sets one of the library's limits for this process. */
export function maxOption(): Option {
  return new Option('--max <limit=number>', 'raise a limit that an error names').argParser(
    setLimit,
  );
}
