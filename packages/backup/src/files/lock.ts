import { randomBytes } from 'node:crypto';
import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { BackRepoError } from '@stagekit/core';
import { isRunning } from './replace-file.js';
import { cannotWrite } from './system-error.js';
import { inTurn } from './turns.js';

const PATIENCE_MS = 60_000;
const CLAIM = /^\.stagekit-(\d+)-(\d+)-[\da-f]{12}\.lock$/;
/** A restarted container has the same process id as before, but not the same start. */
const STARTED = Math.round(Date.now() / 1000 - process.uptime());

/** A claim other than `own` whose process is alive. Those of dead ones are removed. */
async function rivalOf(folder: string, own: string): Promise<string | undefined> {
  for (const name of await readdir(folder)) {
    const [, pid, started] = CLAIM.exec(name)?.map(Number) ?? [];
    if (!pid || name === own) continue;
    if (pid === process.pid ? Math.abs(STARTED - Number(started)) <= 1 : isRunning(pid))
      return name;
    await rm(join(folder, name), { force: true });
  }
  return undefined;
}

/** Each writer shows its own claim and then looks for others, so two can never both see none. */
async function claim(folder: string, own: string): Promise<void> {
  const end = Date.now() + PATIENCE_MS;
  await mkdir(folder, { recursive: true });
  for (;;) {
    await writeFile(join(folder, own), '');
    const rival = await rivalOf(folder, own);
    if (!rival) return;
    await rm(join(folder, own));
    if (Date.now() > end) {
      throw new BackRepoError(
        `Another process is writing. Try again, or remove ${join(folder, rival)} if none is.`,
      );
    }
    await sleep(5 + Math.random() * 45);
  }
}

/** Runs `work` while no other process of this machine holds the lock in a folder. */
export function withLock<T>(folder: string, work: () => Promise<T>): Promise<T> {
  return inTurn(join(folder, '.stagekit.lock'), async () => {
    const own = `.stagekit-${process.pid}-${STARTED}-${randomBytes(6).toString('hex')}.lock`;
    try {
      await claim(folder, own).catch((cause) => Promise.reject(cannotWrite(folder, cause)));
      return await work();
    } finally {
      await rm(join(folder, own), { force: true }).catch(() => undefined);
    }
  });
}
