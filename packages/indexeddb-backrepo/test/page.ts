import { type backRepoKit, model, Stage, t } from 'stagekit';
import { deleteIndexedDb, indexedDb } from 'stagekit/indexeddb';
import { conformanceSuite } from 'stagekit/testing';

export { memory, model, planMigration, Stage, t } from 'stagekit';
export { openDisk } from '../src/disk.js';
export { deleteIndexedDb, indexedDb };

export class Note extends model('Note', { text: t.string(), votes: t.int().default(0) }) {}

/** What a test keeps in a tab between its steps. */
export const held = {} as {
  stage: Stage<{ Note: typeof Note }>;
  disk: backRepoKit.Disk;
  heard: number;
};

/** Opens the tab's stage. */
export async function open(): Promise<void> {
  held.stage = await Stage.open({ Note }, { backRepo: indexedDb('notes'), live: true });
}

/** The code and message with which `work` fails. */
export async function failure(work: () => unknown): Promise<string> {
  try {
    await work();
    return 'It did not fail.';
  } catch (error) {
    const { code, message } = error as { code: string; message: string };
    return `${code}: ${message}`;
  }
}

export const suite = conformanceSuite(() => {
  const name = crypto.randomUUID();
  return { connect: () => indexedDb(name), dispose: () => deleteIndexedDb(name) };
});
