import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { install } from '../scripts/lib/install.js';
import { readManifest, root } from '../scripts/lib/workspace.js';
import { measureAlone } from './lib/isolate.js';
import { type Options, readOptions, usage } from './lib/options.js';
import { type Figures, formatRow, formatSummary, type Result, resultOf } from './lib/report.js';
import { loadSuites, type Reading, subjectsOf } from './lib/row.js';
import { type Runtime, runtimeOf } from './lib/runtime.js';

/** Subjects take turns, so that a slow spell of the machine falls on all of them. */
function measure(row: Options['rows'][number], runtime: Runtime, options: Options): Figures {
  const { peers, rounds, rowMs } = options;
  const labels = [...subjectsOf(peers ? row : { ...row, peers: {} }).keys()];
  const figures = new Map(labels.map((label): [string, Reading[]] => [label, []]));
  let spentMs = 0;
  for (let round = 0; round < rounds; round++) {
    if (round > 0 && (spentMs * (round + 1)) / round > (rowMs ?? Infinity)) break;
    for (const [label, found] of figures) {
      const isPeer = label in (row.peers ?? {});
      if (found.length < round || (isPeer && round > 0 && rowMs !== undefined)) continue;
      const start = performance.now();
      try {
        found.push(measureAlone(row, label, runtime, options));
      } catch (error) {
        console.error((error as Error).message);
        found.length = 0;
        process.exitCode = 1;
      }
      if (!isPeer) spentMs += performance.now() - start;
    }
  }
  return figures;
}

const suites = await loadSuites();
let options: Options;
try {
  options = readOptions(suites);
} catch (error) {
  console.error(`${(error as Error).message}\n\n${usage(suites)}`);
  process.exit(2);
}

const runtimes = options.nodes.map(runtimeOf);
const versions: Record<string, string> = {
  Node: runtimes.map(({ version }) => version).join(' and '),
  'better-sqlite3': runtimes.map(({ driverVersion }) => driverVersion).join(' and '),
  TypeScript: readManifest(join(root, 'node_modules/typescript')).version,
};
if (options.peers) {
  const folder = join(root, 'bench/peers');
  install(folder);
  Object.assign(versions, readManifest(folder).dependencies);
}
const machine = `${cpus().length} × ${cpus()[0]?.model}, ${process.platform}`;
const listed = Object.entries(versions).map((pair) => pair.join(' '));
console.log(`${machine}\n${listed.join(', ')}`);

const rows: Result[] = [];
for (const row of options.rows) {
  for (const runtime of runtimes) {
    const start = performance.now();
    const figures = row.skip ? new Map() : measure(row, runtime, options);
    const result = resultOf(
      row,
      runtime.version,
      figures,
      Math.round((performance.now() - start) / 1000),
    );
    rows.push(result);
    console.log(`\n${formatRow(result)}`);
    if (!options.json) continue;
    const report = { arguments: process.argv.slice(2), machine, versions, rows };
    writeFileSync(options.json, `${JSON.stringify(report, null, 2)}\n`);
  }
}

for (const { version } of runtimes) {
  const summary = formatSummary(rows.filter(({ node }) => node === version));
  if (summary) console.log(`\nOn Node ${version}:\n${summary}`);
}
const others = [...suites.values()].flat().length - options.rows.length;
if (others > 0) console.log(`${others} other rows were not run. --full runs every row.`);
