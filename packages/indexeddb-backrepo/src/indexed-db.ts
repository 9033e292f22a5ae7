import { type Local, workingCopy } from '@stagekit/core';
import { openDisk } from './disk.js';

/** The browser's IndexedDB database with this name, to keep a stage's working copy in. */
export function indexedDb(name: string): Local {
  return workingCopy(() => openDisk(name));
}
