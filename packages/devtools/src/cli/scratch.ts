import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Lets a signal that came during synchronous work be handled, which takes a whole turn of the loop. */
export async function heedSignals(): Promise<void> {
  await nextTurn();
  await nextTurn();
}

/** Runs `work` with a new folder in `parent`, which is removed however that ends, Ctrl+C included. */
export async function withScratch<T>(
  parent: string,
  work: (folder: string) => Promise<T>,
): Promise<T> {
  let folder: string | undefined;
  const tidy = (): void => {
    if (folder) rmSync(folder, { recursive: true, force: true });
    for (const signal of SIGNALS) process.off(signal, die);
  };
  const die = (signal: NodeJS.Signals): void => {
    tidy();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, die);
  try {
    folder = mkdtempSync(join(parent, '.stagekit-'));
    const result = await work(folder);
    await heedSignals();
    return result;
  } finally {
    tidy();
  }
}

/** Has an error name what the user gave, in place of a temporary path. */
export function renamedIn(error: unknown, temporary: string, given: string): unknown {
  if (error instanceof Error) error.message = error.message.replaceAll(temporary, () => given);
  return error;
}
