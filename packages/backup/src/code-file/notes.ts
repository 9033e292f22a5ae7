import { readFile, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { InstanceRecord } from '@stagekit/core';
import { cannotWrite } from '../files/system-error.js';

/**
 * What the last commit on this machine knew and a code file does not say. In the file it would
 * make every two branches conflict. It may be lost at any time, and no data goes with it.
 */
export interface Notes {
  /** The hash of the file that these notes are about. */
  readonly hash: string;
  readonly revision: number;
  /** The position and order of each instance whose order is not one more than the last. */
  readonly jumps: readonly (readonly [position: number, order: number])[];
}

/** The folder for a code file's notes and lock. */
export function notesFolder(file: string): string {
  return join(dirname(file), '.stagekit', basename(file));
}

/** The notes on a file, unless they are missing or damaged. */
export async function readNotes(file: string): Promise<Notes | undefined> {
  try {
    const notes: Notes = JSON.parse(await readFile(join(notesFolder(file), 'notes.json'), 'utf8'));
    const isSound = notes.jumps.every(([at, order]) => Number.isFinite(at + order));
    return isSound && Number.isSafeInteger(notes.revision) ? notes : undefined;
  } catch {
    return undefined;
  }
}

/** Keeps notes in a folder that the lock has made, and that git ignores. */
export async function writeNotes(
  file: string,
  state: { hash: string; revision: number; records: readonly InstanceRecord[] },
): Promise<void> {
  const { hash, revision, records } = state;
  const jumps = records.flatMap(({ order }, at) =>
    order === (records[at - 1]?.order ?? 0) + 1 ? [] : [[at, order]],
  );
  const folder = notesFolder(file);
  try {
    await writeFile(join(folder, '.gitignore'), '*\n');
    await writeFile(join(folder, 'notes.json'), JSON.stringify({ hash, revision, jumps }));
  } catch (cause) {
    throw cannotWrite(folder, cause);
  }
}

/** Records with the orders that they were committed with. */
export function withOrders(records: readonly InstanceRecord[], { jumps }: Notes): InstanceRecord[] {
  const orders = new Map(jumps);
  let order = 0;
  return records.map((record, at) => {
    order = orders.get(at) ?? order + 1;
    return { ...record, order };
  });
}
