import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { StageError } from '@stagekit/core';

const lastTurns = new Map<string, Promise<unknown>>();

/** A path, from a path or a `file:` URL. */
export function pathOf(given: string | URL): string {
  // A URL may be of another realm, as under Jest.
  if (typeof given === 'object' && given?.protocol === 'file:') return fileURLToPath(given.href);
  if (typeof given === 'string' && given !== '') return given;
  throw new StageError('USAGE', "A backup needs a path, such as 'data.ts', or a file: URL.");
}

/** Runs this process's work on one path in call order, so an older state never lands last. */
export async function inTurn<T>(path: string, work: () => Promise<T>): Promise<T> {
  const key = resolve(path);
  const turn = (lastTurns.get(key) ?? Promise.resolve()).then(work, work);
  lastTurns.set(key, turn);
  try {
    return await turn;
  } finally {
    if (lastTurns.get(key) === turn) lastTurns.delete(key);
  }
}
