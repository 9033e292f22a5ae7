import { basename, resolve } from 'node:path';
import { describe, type Stage, StageError } from '@stagekit/core';
import { type Listening, serve } from '@stagekit/server';
import type { Setup } from '../shared/protocol.js';
import { answer } from './answers.js';
import { BranchServers, branchesOf } from './branch-servers.js';
import { layoutRoutes } from './layout-file.js';
import { pageFiles } from './page-files.js';
import { Program } from './program.js';
import { reviewRoutes } from './review.js';
import { hostRoutes } from './routes.js';
import { syncOptions } from './sync-options.js';

/** The second argument of `devtools`. */
export interface DevtoolsOptions {
  /** By default the first free port from 4747 up. 0 takes any. */
  readonly port?: number | undefined;
  /** The server refuses every write. */
  readonly readOnly?: boolean | undefined;
  /** What the page calls the stage. */
  readonly title?: string | undefined;
  /** The JSON file that keeps the diagram's layout. Without one, the browser keeps it. */
  readonly layout?: string | undefined;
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
const OPTION_NAMES = ['port', 'readOnly', 'title', 'layout'];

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
  if (options.layout !== undefined && (typeof options.layout !== 'string' || !options.layout))
    throw new StageError('USAGE', 'layout is the path of a file, such as "models.layout.json".');
  return host(stage as Stage, { ...options, attached: true });
}

interface HostOptions extends DevtoolsOptions {
  /** A stage that is not attached was opened only to be shown. */
  readonly attached: boolean;
  /** The branch on which the page starts. */
  readonly branch?: string | undefined;
  /** Given by a host that another takes the place of when the models change. */
  readonly reloads?: { readonly edition: string; problem(): string | null };
}

/** Serves the devtools for a stage, and for each of its branches. */
export async function host(stage: Stage, options: HostOptions): Promise<Devtools> {
  const { port, readOnly = false, title = 'Running program', attached, reloads } = options;
  const layout = options.layout && resolve(options.layout);
  const program = new Program(stage);
  const all = branchesOf(stage);
  const setup: Setup = {
    title,
    models: describe(stage.models),
    readOnly,
    attached,
    edition: reloads?.edition,
    hasBranches: all !== undefined,
    firstBranch: options.branch,
    layoutFile: layout && basename(layout),
  };
  const branchServers = new BranchServers(all, setup);
  const main = hostRoutes(stage, program, setup, {
    page: await pageFiles(setup),
    routes: {
      ...(all && reviewRoutes(stage, all, branchServers, setup)),
      ...(reloads && {
        'POST /models': () => answer(() => ({ ...reloads, problem: reloads.problem() })),
      }),
      ...(layout && layoutRoutes(layout, setup)),
    },
  });
  const fallback = (request: Request): Promise<Response> =>
    branchServers.answer(request) ?? main(request);
  const listen = async (at: number): Promise<Listening> => {
    try {
      return await serve(stage, { ...syncOptions(program, setup), port: at, fallback });
    } catch (error) {
      const { code } = ((error as Error).cause ?? {}) as NodeJS.ErrnoException;
      if (code === 'EADDRINUSE' && port === undefined && at < LAST_PORT) return listen(at + 1);
      throw error;
    }
  };
  const server = await listen(port ?? FIRST_PORT);
  const close = async (): Promise<void> => {
    program.close();
    await Promise.all([branchServers.close(), server.close()]);
  };
  return { url: server.url, close, [Symbol.asyncDispose]: close };
}
