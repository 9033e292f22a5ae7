// Backups and imports work on paths, so downloads and uploads pass through a temporary folder.
import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join, sep } from 'node:path';
import {
  backup,
  type ImportOptions,
  importFile,
  type RestoreOptions,
  restore,
} from '@stagekit/backup';
import { FormatError, type Stage, StageError } from '@stagekit/core';
import { BACKUP_FORMATS, type Preview } from '../shared/protocol.js';
import { unzip, zip } from './zip.js';

async function inScratch<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'stagekit-devtools-'));
  try {
    return await work(folder);
  } catch (cause) {
    if (!(cause instanceof StageError)) throw cause;
    throw new StageError(cause.code, cause.message.replaceAll(folder + sep, ''), { cause });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** A backup of the committed state. */
export function download(stage: Stage, format: string | null): Promise<Uint8Array<ArrayBuffer>> {
  if (!BACKUP_FORMATS.some((known) => known === format)) {
    throw new FormatError(`Choose one of the formats ${BACKUP_FORMATS.join(', ')}.`);
  }
  return inScratch(async (folder) => {
    const path = join(folder, format === 'csv' ? `backup${sep}` : `backup.${format}`);
    await backup(stage, path, { committed: true });
    return format === 'csv' ? zip(path) : readFile(path);
  });
}

/** Saves an upload. Several files, or an archive, make a folder. */
async function save(files: readonly File[], scratch: string): Promise<string> {
  const [first] = files;
  if (!first) throw new FormatError('No file was sent. Choose one.');
  const isArchive = files.length === 1 && /\.zip$/i.test(first.name);
  const folder = isArchive || files.length > 1 ? join(scratch, 'upload') : scratch;
  await mkdir(folder, { recursive: true });
  if (isArchive) await unzip(first, folder);
  for (const file of isArchive ? [] : files)
    await writeFile(join(folder, basename(file.name)), new Uint8Array(await file.arrayBuffer()));
  return folder === scratch ? join(folder, basename(first.name)) : folder + sep;
}

function rowNumber(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new FormatError(
    `Header row takes the number of a row, from 1, not ${JSON.stringify(text)}.`,
  );
}

/** What restoring or importing an upload would change in the committed state. Nothing is stored. */
export function preview(stage: Stage, form: FormData): Promise<Preview> {
  const option = (name: string): string | undefined => form.get(name)?.toString() || undefined;
  const files = form.getAll('file').filter((file) => typeof file !== 'string');
  const reading = {
    encoding: option('encoding'),
    decimal: option('decimal'),
    delimiter: option('delimiter')?.replace(/^(tab|\\t)$/i, '\t'),
  } as RestoreOptions;
  return inScratch(async (scratch) => {
    const path = await save(files, scratch);
    const attempt = async (draft: Stage): Promise<Preview> => {
      const settings = {
        ...reading,
        model: option('model'),
        key: option('key'),
        dateOrder: option('dateOrder'),
        sheet: option('sheet'),
        headerRow: rowNumber(option('headerRow')),
        ignore: option('ignore')
          ?.split(',')
          .map((name) => name.trim())
          .filter(Boolean),
      } as ImportOptions;
      const result =
        option('mode') === 'import'
          ? await importFile(draft, path, settings)
          : await restore(draft, path, reading);
      const changes = draft.status();
      draft.discard();
      return { changes, notes: result?.notes ?? [] };
    };
    return stage.transaction(attempt, { hooks: false });
  });
}
