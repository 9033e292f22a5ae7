import { constants } from 'node:fs';
import * as fs from 'node:fs/promises';
import { join } from 'node:path';
import { BackRepoError } from '@stagekit/core';
import { fingerprint } from '../files/fingerprint.js';
import { withLock } from '../files/lock.js';
import { type Chunks, replaceFile, syncFolder } from '../files/replace-file.js';
import { cannotWrite, unlessMissing } from '../files/system-error.js';
import { MANIFEST, readManifest } from '../sheets/manifest.js';
import { openDelimited } from '../tables/delimited.js';

/** Where new files are written. It is thrown away after a crash. */
const DRAFT = '.stagekit-draft';
/** What the draft is renamed to once it is whole. From then on its files are the backup. */
const NEXT = '.stagekit-next';

const fileOf = (table: string): string => `${table}.csv`;
const exists = (path: string): Promise<boolean> => fs.lstat(path).then(Boolean, () => false);

/** The path of a table's current file, if it has one. */
export async function locate(folder: string, table: string): Promise<string | undefined> {
  for (const path of [join(folder, NEXT, fileOf(table)), join(folder, fileOf(table))]) {
    if (await exists(path)) return path;
  }
  return undefined;
}

/** Text that changes when any CSV file does, or nothing if the folder holds no backup. */
export async function folderFingerprint(folder: string): Promise<string | undefined> {
  if (!(await locate(folder, MANIFEST))) return undefined;
  const marks: string[] = [];
  for (const name of (await fs.readdir(folder).catch(() => [])).sort()) {
    if (name === NEXT || name.endsWith('.csv')) {
      marks.push(`${name} ${await fingerprint(join(folder, name))}`);
    }
  }
  return marks.join('\n');
}

/** The files of the tables that the manifest in a folder lists. No others are a backup's own. */
async function listedIn(folder: string): Promise<string[]> {
  const path = join(folder, fileOf(MANIFEST));
  if (!(await exists(path))) return [];
  const listed = await readManifest(await openDelimited(path, {}));
  return listed.map(({ table }) => fileOf(table));
}

/** Moves a whole draft into place. After a crash it goes on from where it was. */
async function settle(folder: string): Promise<void> {
  const next = join(folder, NEXT);
  const waiting = await fs.readdir(next).catch(unlessMissing);
  if (!waiting) return;
  if (waiting.includes(fileOf(MANIFEST))) {
    const files = await listedIn(next);
    const unmoved = files.filter((file) => waiting.includes(file));
    // Where case is ignored, an old name may be that of a new file, so removal comes first.
    if (unmoved.length === files.length) {
      for (const old of await listedIn(folder)) {
        if (!files.includes(old)) await fs.rm(join(folder, old), { force: true });
      }
    }
    for (const file of unmoved) await fs.rename(join(next, file), join(folder, file));
    await syncFolder(folder);
    await fs.rename(join(next, fileOf(MANIFEST)), join(folder, fileOf(MANIFEST)));
    await syncFolder(folder);
  }
  await fs.rm(next, { recursive: true });
}

/** The mode of each file that is to be replaced. One that is not the backup's own is refused. */
async function modesOf(folder: string, files: readonly string[]): Promise<Map<string, number>> {
  const own = [fileOf(MANIFEST), ...(await listedIn(folder))];
  const present = await fs.readdir(folder);
  const modes = new Map<string, number>();
  for (const file of files) {
    const path = join(folder, file);
    const found = await fs.lstat(path).catch(unlessMissing);
    if (!found) continue;
    const name = present.includes(file) ? file : present.find((each) => isSameName(each, file));
    if (!found.isFile() || !own.includes(name ?? file)) {
      throw new BackRepoError(
        `Cannot write ${path}: it is not a plain file of an earlier backup, and would be lost. ` +
          'Move it, or back up to another folder.',
      );
    }
    await fs.access(path, constants.W_OK);
    modes.set(file, found.mode);
  }
  return modes;
}

function isSameName(one: string, other: string): boolean {
  return one.toLowerCase() === other.toLowerCase();
}

/**
 * Replaces the tables of a backup as one, and leaves every other file alone. A single rename
 * decides between the old backup and the new, so a crash leaves one or the other to restore.
 */
export function replaceTables(folder: string, tables: ReadonlyMap<string, Chunks>): Promise<void> {
  return withLock(folder, async () => {
    const draft = join(folder, DRAFT);
    const dropDraft = (): Promise<void> => fs.rm(draft, { recursive: true, force: true });
    try {
      await settle(folder);
      await dropDraft();
      const modes = await modesOf(folder, [...tables.keys()].map(fileOf));
      // Private until each file has the mode of the one that it replaces.
      await fs.mkdir(draft, { mode: 0o700 });
      for (const [table, chunks] of tables) await replaceFile(join(draft, fileOf(table)), chunks);
      modes.set('.', (await fs.stat(folder)).mode);
      // Some file systems have no modes.
      for (const [file, mode] of modes) await fs.chmod(join(draft, file), mode).catch(() => {});
      await fs.rename(draft, join(folder, NEXT));
      await syncFolder(folder);
      await settle(folder);
    } catch (cause) {
      await dropDraft().catch(() => undefined);
      throw cannotWrite(folder, cause);
    }
  });
}
