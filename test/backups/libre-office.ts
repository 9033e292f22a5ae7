import { spawnSync } from 'node:child_process';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** Whether LibreOffice is installed. Tests that need it are skipped otherwise. */
export const hasLibreOffice = spawnSync('soffice', ['--version']).status === 0;

/** Opens a workbook in LibreOffice and saves it. Gives the path of the saved one. */
export function resaved(path) {
  const folder = join(dirname(path), 'resaved');
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, 'profile'))}`;
  spawnSync('soffice', [profile, '--headless', '--convert-to', 'xlsx', '--outdir', folder, path]);
  return join(folder, basename(path));
}
