import { existsSync, mkdirSync, rmSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { install } from '../../scripts/lib/install.js';
import { run } from '../../scripts/lib/run.js';
import { unlessCurrent } from '../../scripts/lib/stamp.js';
import { root } from '../../scripts/lib/workspace.js';

export interface Chromium {
  readonly executablePath: string;
  /** What it needs added to its environment. */
  readonly env?: Record<string, string>;
}

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];
const ABANDONED_AFTER_MS = 100_000;

/** The browser that `STAGEKIT_CHROMIUM` names, or one on the PATH, or else one from npm. */
export async function findChromium(env = process.env): Promise<Chromium> {
  const setting = env.STAGEKIT_CHROMIUM;
  if (setting) {
    if (existsSync(setting)) return { executablePath: setting };
    throw new Error(`STAGEKIT_CHROMIUM is ${setting}, which does not exist.`);
  }
  const suffix = process.platform === 'win32' ? '.exe' : '';
  const folders = (env.PATH ?? '').split(delimiter).filter(Boolean);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name + suffix)));
  const executablePath = onPath.find((path) => existsSync(path));
  if (executablePath) return { executablePath };
  if (process.platform === 'linux' && process.arch === 'x64') return alone(fromNpm);
  throw new Error('No Chromium is on the PATH. Set STAGEKIT_CHROMIUM to Chrome or Chromium.');
}

function fromNpm(): Chromium {
  const cwd = join(root, 'test/support/chromium');
  const folder = join(cwd, 'node_modules/.stagekit/browser');
  const executablePath = join(folder, 'chromium');
  install(cwd);
  const inputs = ['pnpm-lock.yaml', 'unpack.js'].map((name) => join(cwd, name));
  unlessCurrent({ stamp: `${folder}.stamp`, inputs, outputs: [executablePath] }, () => {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    run(process.execPath, ['unpack.js'], { cwd, env: { ...process.env, TMPDIR: folder } });
  });
  const env = { LD_LIBRARY_PATH: join(folder, 'al2023/lib'), FONTCONFIG_PATH: folder };
  return { executablePath, env };
}

/** Test files run side by side, and only one of them may install. */
async function alone<T>(work: () => T): Promise<T> {
  const lock = join(root, 'node_modules/.stagekit/chromium-lock');
  // It gives `undefined` when the folder was there already.
  while (mkdirSync(lock, { recursive: true }) === undefined) {
    const since = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (Date.now() - since > ABANDONED_AFTER_MS) rmSync(lock, { recursive: true, force: true });
    await setTimeout(100);
  }
  try {
    return work();
  } finally {
    rmSync(lock, { recursive: true, force: true });
  }
}
