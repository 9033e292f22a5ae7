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
  /** The major versions of Node to measure on. */
  readonly nodes: readonly number[];
  readonly profile?: string;
  readonly json?: string;
}

/** The text of `--help`. */
export function usage(suites: Suites): string {
  return `Usage: npm run bench -- [row or suite]... [options]

  --quick             The core rows, once and without peers, in a few minutes
  --table             The main rows on one model and on 20, once, with few samples of slow peers
  --full              Also the longest rows, and three rounds of everything, in over an hour
  --no-peers          Measure only Stagekit and the floors
  --node <versions>   Measure on each of these, as in 20,24, and install those that are missing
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
      table: { type: 'boolean' },
      node: { type: 'string' },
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
  const [named, another] = (['quick', 'table', 'full'] as const).filter((name) => values[name]);
  if (another) throw new Error(`Choose --${named} or --${another}, not both.`);
  const nodes = (values.node ?? process.versions.node.replace(/\..*/, '')).split(',').map(Number);
  if (!nodes.every((major) => Number.isInteger(major) && major >= 20))
    throw new Error('--node takes major versions from 20, as in 20,24.');
  const rounds = Number(values.rounds ?? 3);
  if (!Number.isInteger(rounds) || rounds < 1)
    throw new Error('--rounds takes a whole number from 1.');
  if (values.json) accessSync(dirname(resolve(values.json)), constants.W_OK);

  const mode: Mode = modes[named ?? 'standard'];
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
    peerSamples: mode.peerSamples,
    nodes: [...new Set(nodes)],
    rowMs: values.rounds ? undefined : mode.rowMs,
    rounds,
    profile: values.profile,
    json: values.json,
  };
}
