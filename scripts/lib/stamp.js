import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

/**
 * Does `work` unless it last succeeded on the same input files and its outputs are still there.
 * @param {{ stamp: string, inputs: string[], outputs?: string[] }} step
 * @param {() => void} work
 */
export function unlessCurrent({ stamp, inputs, outputs = [] }, work) {
  const hash = createHash('sha256');
  for (const file of inputs) hash.update(`\0${file}\0`).update(readFileSync(file));
  const digest = hash.digest('hex');
  if (readStamp(stamp) === digest && outputs.every((path) => existsSync(path))) return;
  rmSync(stamp, { force: true });
  work();
  writeStamp(stamp, digest);
}

/** @param {string} stamp */
export function readStamp(stamp) {
  return existsSync(stamp) ? readFileSync(stamp, 'utf8') : undefined;
}

/** @param {string} stamp @param {string} text */
export function writeStamp(stamp, text) {
  mkdirSync(dirname(stamp), { recursive: true });
  writeFileSync(stamp, text);
}
