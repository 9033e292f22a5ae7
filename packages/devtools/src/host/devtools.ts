import { limits } from '@stagekit/backup';
import { describe, type Stage, StageError } from '@stagekit/core';
import { type Listening, serve } from '@stagekit/server';
import { Program } from './program.js';
import { hostRoutes } from './routes.js';

/** The second argument of `devtools`. */
export interface DevtoolsOptions {
  /** By default the first free port from 4747 up. 0 takes any. */
  readonly port?: number | undefined;
  /** The server refuses every write. */
  readonly readOnly?: boolean | undefined;
  /** What the page calls the stage. */
  readonly title?: string | undefined;
}

/** Devtools that are being served. */
export interface Devtools extends AsyncDisposable {
  /** The address of the page. */
  readonly url: string;
  /** Frees the port. The stage stays open. */
  close(): Promise<void>;
}

const FIRST_PORT = 4747;
const LAST_PORT = 4767;
const OPTION_NAMES = ['port', 'readOnly', 'title'];

/** Serves a page on which to see, edit and rewind a program's stage, to this machine only. */
export async function devtools<Models>(
  stage: Stage<Models>,
  options: DevtoolsOptions = {},
): Promise<Devtools> {
  // A mistyped `readOnly` must not leave the data writable.
  const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name));
  if (unknown !== undefined) {
    const known = OPTION_NAMES.join(', ');
    throw new StageError('USAGE', `devtools() has no option "${unknown}". It takes ${known}.`);
  }
  return host(stage as Stage, { ...options, attached: true });
}

/** Serves the devtools. A stage that is not `attached` was opened only to be shown. */
export async function host(
  stage: Stage,
  options: DevtoolsOptions & { readonly attached: boolean },
): Promise<Devtools> {
  const { port, readOnly = false, title = 'Running program', attached } = options;
  const program = new Program(stage);
  const setup = { title, models: describe(stage.models), readOnly, attached };
  const fallback = await hostRoutes(stage, program, setup);
  const listen = async (at: number): Promise<Listening> => {
    try {
      return await serve(stage, {
        port: at,
        readOnly,
        fallback,
        onError: program.report,
        // The page never prunes, so nobody may. What it restores or imports keeps its timestamps.
        access: {
          sync: 'guest',
          timestamps: 'guest',
          models: { '*': { read: 'guest', write: 'guest' } },
        },
        limits: { commit: limits.fileBytes },
      });
    } catch (error) {
      const { code } = ((error as Error).cause ?? {}) as NodeJS.ErrnoException;
      if (code === 'EADDRINUSE' && port === undefined && at < LAST_PORT) return listen(at + 1);
      throw error;
    }
  };
  const server = await listen(port ?? FIRST_PORT);
  const close = (): Promise<void> => {
    program.close();
    return server.close();
  };
  return { url: server.url, close, [Symbol.asyncDispose]: close };
}
