import { FormatError } from '@stagekit/core';

/** The version of the layout of backups, which every later Stagekit reads. */
export const FORMAT_VERSION = 1;

/** Refuses a file that is not marked as a backup, or that a later Stagekit wrote. */
export function checkVersion(name: string, version: unknown): void {
  if (version === FORMAT_VERSION) return;
  if (typeof version === 'number' && version > FORMAT_VERSION) {
    throw new FormatError(`${name} is in format ${version}, which is newer. Upgrade Stagekit.`);
  }
  throw new FormatError(
    `${name} is not a Stagekit backup, or has lost its format mark. ` +
      'To bring in other data, use `stagekit import`.',
  );
}
