// The command also takes a backup in a zip archive, which is how the devtools give CSV files.
import { existsSync } from 'node:fs';
import { mkdir, open, readdir, readFile, rename, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join, sep } from 'node:path';
import { type BackupOptions, backup, limits, type RestoreOptions, restore } from '@stagekit/backup';
import { FormatError, LimitError, type Stage } from '@stagekit/core';
import { unzip, zip } from '../host/zip.js';
import { renamedIn, withScratch } from './scratch.js';

const isZip = (path: string): boolean => /\.zip$/i.test(path) && !existsSync(`${path}/.`);

/** As `restore`. An archive holds the files of a CSV backup, or one backup in another format. */
export async function restoreFrom(
  stage: Stage,
  path: string,
  options: RestoreOptions = {},
): Promise<void> {
  if (!isZip(path)) return restore(stage, path, options);
  if (!existsSync(path)) throw new FormatError(`There is no ${path}. Check the path.`);
  if ((await stat(path)).size > limits.fileBytes) {
    const reason = `${path} has more than ${limits.fileBytes} bytes`;
    throw new LimitError(`${reason}. Raise it with --max fileBytes=<number> if that is right.`);
  }
  await withScratch(tmpdir(), async (folder) => {
    await unzip(new File([await readFile(path)], path), folder);
    const [first = '', ...others] = await readdir(folder);
    const isSingle = others.length === 0 && /\.(json|xlsx|m?[jt]s)$/i.test(first);
    await restore(stage, isSingle ? join(folder, first) : folder, options).catch((error) => {
      throw renamedIn(error, folder, path);
    });
  });
}

/** As `backup`. An archive gets CSV files. */
export async function backupTo(stage: Stage, path: string, options: BackupOptions): Promise<void> {
  if (!isZip(path)) return backup(stage, path, options);
  await mkdir(dirname(path), { recursive: true });
  await withScratch(dirname(path), async (folder) => {
    const [tables, draft] = [join(folder, `tables${sep}`), join(folder, basename(path))];
    await backup(stage, tables, options);
    const file = await open(draft, 'w', existsSync(path) ? (await stat(path)).mode : undefined);
    try {
      await file.writeFile(await zip(tables));
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(draft, path);
  });
}
