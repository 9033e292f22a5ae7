import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { run } from '../../scripts/lib/run.js';
import { root } from '../../scripts/lib/workspace.js';
import type { Options } from './options.js';
import type { Reading } from './row.js';
import type { Runtime } from './runtime.js';

/** Gives a subject's figure from a new process, which leaves a CPU profile in `profile` if given. */
export function measureAlone(
  { suite, name: row, peers = {}, heapMb }: Options['rows'][number],
  label: string,
  { program: node, version, driverHome }: Runtime,
  { profile, phaseMs, peerSamples }: Options,
): Reading {
  // The system's temporary folder may be in memory, where a durable commit costs nothing.
  const scratch = join(root, 'node_modules/.stagekit');
  mkdirSync(scratch, { recursive: true });
  const cwd = mkdtempSync(join(scratch, 'bench-'));
  const output = join(cwd, 'figure');
  const flags = [
    '--expose-gc',
    `--max-old-space-size=${(label in peers ? undefined : heapMb) ?? 8192}`,
    '--import',
    import.meta.resolve('tsx'),
  ];
  if (driverHome !== root) flags.push('--import', import.meta.resolve('./other-driver.js'));
  if (profile) flags.push('--cpu-prof', `--cpu-prof-dir=${resolve(profile, row, label, version)}`);
  const env = {
    ...process.env,
    STAGEKIT_BENCH_PHASE_MS: String(phaseMs),
    STAGEKIT_BENCH_LEAST_SAMPLES: label in peers ? peerSamples?.toString() : undefined,
    STAGEKIT_BENCH_DRIVER_HOME: driverHome,
    STAGEKIT_DATA: process.env.STAGEKIT_DATA && resolve(process.env.STAGEKIT_DATA),
    NODE_ENV: 'production',
    TSX_TSCONFIG_PATH: join(root, 'bench/tsconfig.built.json'),
  };
  try {
    const program = join(root, 'bench/lib/subject-process.ts');
    run(node, [...flags, program, suite, row, label, output], {
      cwd,
      env,
      stdio: 'pipe',
    });
    return JSON.parse(readFileSync(output, 'utf8'));
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
