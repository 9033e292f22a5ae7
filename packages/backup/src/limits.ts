import { LimitError, StageError } from '@stagekit/core';

/** A misspelt limit would change nothing, and one that is no number would never be reached. */
function guarded<T extends object>(values: T): T {
  return new Proxy(values, {
    set(target, name, value: unknown) {
      if (!Object.hasOwn(target, name)) {
        const known = Object.keys(target).join(', ');
        throw new StageError('USAGE', `There is no limits.${String(name)}. There are ${known}.`);
      }
      if (Number(value) >= 0 && value !== null) return Reflect.set(target, name, Number(value));
      throw new StageError('USAGE', `limits.${String(name)} is a number from 0 up, or Infinity.`);
    },
  });
}

/** Limits on backups and imports, for the whole process. Assign to one to change it. */
export const limits = guarded({
  /** The size of a file that is read or written. Node cannot hold a text of over 512 MiB. */
  fileBytes: 500_000_000,
  /**
   * How many values of a code backup are parsed at once, counted by their commas. A file whose
   * instances start on their own lines is parsed in pieces, so there it limits one instance.
   */
  codeValues: 2_000_000,
  /** The size of a workbook once it is unzipped. */
  unzippedBytes: 1_500_000_000,
  /** How many times larger a workbook may grow when it is unzipped, once it is past 50 MB. */
  unzipRatio: 100,
  /** The cells of a workbook or a CSV file, with the empty ones between them. */
  cells: 30_000_000,
});

/** Limits for one call. */
export type Limits = Readonly<typeof limits>;

/** The error for input past a limit, which says how to raise it. */
export function pastLimit(finding: string, limit: keyof Limits): LimitError {
  return new LimitError(
    `${finding}. Raise limits.${limit}, from 'stagekit/backup', if that is right.`,
  );
}
