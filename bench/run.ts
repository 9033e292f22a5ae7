import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { install } from '../scripts/lib/install.js';
import { readManifest, root } from '../scripts/lib/workspace.js';
import { measureAlone } from './lib/isolate.js';
import { type Figures, formatRow, meetsTarget } from './lib/report.js';
import { loadSuites, type Row, subjectsOf } from './lib/row.js';

const suites = await loadSuites();
const usage = `Usage: npm run bench -- [row or suite]... [options]

  --no-peers          Measure only Stagekit and the floors
  --rounds <n>        Processes for each subject, taken in turns (3)
  --profile <folder>  Write a CPU profile of each process

${[...suites].map(([suite, rows]) => `  ${suite}: ${rows.map(({ name }) => name).join(' ')}`).join('\n')}`;

interface Options {
  rows: Row[];
  peers: boolean;
  rounds: number;
  profile?: string;
}

function refuse(reason: string): never {
  throw new Error(reason);
}

function readArguments(): Options {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      'no-peers': { type: 'boolean' },
      rounds: { type: 'string', default: '3' },
      profile: { type: 'string' },
      help: { type: 'boolean' },
    },
  });
  if (values.help) {
    console.log(usage);
    process.exit();
  }
  const rounds = Number(values.rounds);
  if (!Number.isInteger(rounds) || rounds < 1) refuse('--rounds takes a whole number from 1.');
  const all = [...suites.values()].flat();
  const chosen = positionals.flatMap(
    (name) =>
      suites.get(name) ??
      all.find((row) => row.name === name) ??
      refuse(`There is no row or suite named ${name}.`),
  );
  const rows = chosen.length > 0 ? chosen : all;
  return { rows, peers: !values['no-peers'], rounds, profile: values.profile };
}

/** Subjects take turns, so that a slow spell of the machine falls on all of them. */
function measure(row: Row, { peers, rounds, profile }: Options): Figures {
  const labels = [...subjectsOf(peers ? row : { ...row, peers: {} }).keys()];
  const figures = new Map(labels.map((label): [string, number[]] => [label, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [label, found] of figures) {
      if (found.length < round) continue;
      try {
        found.push(measureAlone(row.name, label, profile));
      } catch (error) {
        console.error((error as Error).message);
        found.length = 0;
        process.exitCode = 1;
      }
    }
  }
  return figures;
}

let options: Options;
try {
  options = readArguments();
} catch (error) {
  console.error(`${(error as Error).message}\n\n${usage}`);
  process.exit(2);
}
const { rows, peers } = options;

const versions = [
  `Node ${process.versions.node}`,
  `better-sqlite3 ${readManifest(join(root, 'node_modules/better-sqlite3')).version}`,
];
if (peers) {
  const folder = join(root, 'bench/peers');
  install(folder);
  const { dependencies = {} } = readManifest(folder);
  versions.push(...Object.entries(dependencies).map((pair) => pair.join(' ')));
}
console.log(`${cpus().length} × ${cpus()[0]?.model}, ${process.platform}\n${versions.join(', ')}`);

let met = 0;
for (const row of rows) {
  const figures = measure(row, options);
  console.log(`\n${formatRow(row, figures)}`);
  if (meetsTarget(row, figures)) met++;
}
console.log(`\n${met} of ${rows.filter((row) => row.target).length} targets met.`);
