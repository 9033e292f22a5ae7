import { spawnSync } from 'node:child_process';

/** @typedef {import('node:child_process').SpawnSyncOptions} Options */

/**
 * Runs a command to its end and throws if it fails. Its output goes to stderr, because the
 * stdout of a `prepare` script ends up in that of `npm pack`.
 * @param {string} command @param {string[]} args @param {Options} [options]
 * @returns {string} What it printed, when `stdio` pipes that.
 */
export function run(command, args, options) {
  const result = spawnSync(command, args, {
    stdio: ['ignore', 2, 2],
    maxBuffer: 2 ** 26,
    ...options,
  });
  if (result.error) throw result.error;
  const output = `${result.stdout ?? ''}${result.stderr ?? ''}`;
  if (result.status === 0) return output;
  const ending = result.signal ?? `exit code ${result.status}`;
  throw new Error(`${[command, ...args].join(' ')} failed with ${ending}\n${output}`);
}

/**
 * Runs npm. Starting its script with Node avoids the shell that `npm.cmd` needs on Windows.
 * @param {string[]} args @param {Options} [options]
 */
export function npm(args, options) {
  const script = process.env.npm_execpath;
  return script?.endsWith('npm-cli.js')
    ? run(process.execPath, [script, ...args], options)
    : run('npm', args, { shell: process.platform === 'win32', ...options });
}
