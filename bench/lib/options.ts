import { accessSync, constants } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { type Mode, modes } from './modes.js';
import type { Row } from './row.js';

type Suites = ReadonlyMap<string, readonly Row[]>;

/** What the command line asks for. */
export interface Options extends Omit<Mode, 'includes'> {
  readonly rows: readonly (Row & { suite: string })[];
  readonly rounds: number;
  readonly profile?: string;
  readonly json?: string;
}

/** The text of `--help`. */
export function usage(suites: Suites): string {
  return `Usage: npm run bench -- [row or suite]... [options]

  --quick             The core rows, once and without peers, in a few minutes
  --full              Also the longest rows, and three rounds of everything, in over an hour
  --no-peers          Measure only Stagekit and the floors
  --rounds <n>        Processes for each subject, taken in turns (up to 3, as time allows)
  --json <file>       Also write the figures to a file, after each row
  --profile <folder>  Write a CPU profile of each process

${[...suites].map(([suite, rows]) => `  ${suite}: ${rows.map(({ name }) => name).join(' ')}`).join('\n')}`;
}

/** Reads the command line, and throws if it is wrong. */
export function readOptions(suites: Suites): Options {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      quick: { type: 'boolean' },
      full: { type: 'boolean' },
      'no-peers': { type: 'boolean' },
      rounds: { type: 'string' },
      json: { type: 'string' },
      profile: { type: 'string' },
      help: { type: 'boolean' },
    },
  });
  if (values.help) {
    console.log(usage(suites));
    process.exit();
  }
  if (values.quick && values.full) throw new Error('Choose --quick or --full, not both.');
  const rounds = Number(values.rounds ?? 3);
  if (!Number.isInteger(rounds) || rounds < 1)
    throw new Error('--rounds takes a whole number from 1.');
  if (values.json) accessSync(dirname(resolve(values.json)), constants.W_OK);

  const mode: Mode = values.quick ? modes.quick : values.full ? modes.full : modes.standard;
  const all = [...suites].flatMap(([suite, rows]) => rows.map((row) => ({ ...row, suite })));
  const chosen = positionals.flatMap((word) => {
    const found = all.filter(({ suite, name }) => word === suite || word === name);
    if (found.length === 0) throw new Error(`There is no row or suite named ${word}.`);
    return found;
  });
  return {
    rows: chosen.length > 0 ? chosen : all.filter(({ suite, name }) => mode.includes(suite, name)),
    peers: mode.peers && !values['no-peers'],
    phaseMs: mode.phaseMs,
    rowMs: values.rounds ? undefined : mode.rowMs,
    rounds,
    profile: values.profile,
    json: values.json,
  };
}
