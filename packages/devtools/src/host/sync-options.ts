import { limits } from '@stagekit/backup';
import type { ServerOptions } from '@stagekit/server';
import type { Setup } from '../shared/protocol.js';
import type { Program } from './program.js';

/** How the main line and each branch are served to the page. */
export function syncOptions(program: Program, { readOnly }: Setup): ServerOptions {
  return {
    readOnly,
    onError: program.report,
    // The page never prunes, so nobody may. What it restores or imports keeps its timestamps.
    access: {
      sync: 'guest',
      timestamps: 'guest',
      models: { '*': { read: 'guest', write: 'guest' } },
    },
    // The page loads all that a restore or a delete changes, however much that is.
    limits: { commit: limits.fileBytes, rows: 2 ** 30, work: 2 ** 30 },
  };
}
