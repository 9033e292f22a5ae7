// Built files are replaced one at a time and never removed first, so that whoever reads a `dist`
// during a build finds each file, and finds it whole.
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { filesUnder } from './workspace.js';

/** Leaves a file that has this content already alone. @param {string} file @param {string | Uint8Array} content */
export function replaceFile(file, content) {
  if (existsSync(file) && readFileSync(file).equals(Buffer.from(content))) return;
  mkdirSync(dirname(file), { recursive: true });
  const draft = `${file}.${process.pid}.tmp`;
  writeFileSync(draft, content);
  renameSync(draft, file);
}

/**
 * Makes a folder hold these files, and no others but those to `keep`.
 * @param {string} folder
 * @param {Map<string, string | Uint8Array>} files By absolute path.
 * @param {(file: string) => boolean} [keep]
 */
export function replaceFolder(folder, files, keep = () => false) {
  mkdirSync(folder, { recursive: true });
  for (const [file, content] of files) replaceFile(file, content);
  const stale = filesUnder(folder).filter((file) => !files.has(file) && !keep(file));
  for (const file of stale) rmSync(file, { force: true });
}
