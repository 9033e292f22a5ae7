import { type Branches, branches, type Stage, StageError } from '@stagekit/core';
import { createServer, type Server } from '@stagekit/server';
import { BRANCH_PATH, type Setup } from '../shared/protocol.js';
import { Program } from './program.js';
import { hostRoutes } from './routes.js';
import { syncOptions } from './sync-options.js';

interface Served {
  readonly stage: Stage;
  readonly program: Program;
  readonly server: Server;
}

/** A stage's branches, unless it is a branch itself or its back repo keeps none. */
export function branchesOf(stage: Stage): Branches | undefined {
  try {
    return branches(stage);
  } catch (error) {
    if (error instanceof StageError && error.code === 'USAGE') return undefined;
    throw error;
  }
}

function nameIn(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    throw new StageError('BRANCH', `${segment} is not the name of a branch.`);
  }
}

/** Serves each branch as the main line is served, from the first request for it until it has gone. */
export class BranchServers {
  readonly #all: Branches | undefined;
  readonly #setup: Setup;
  readonly #served = new Map<string, Promise<Served>>();
  #isClosed = false;

  constructor(all: Branches | undefined, setup: Setup) {
    this.#all = all;
    this.#setup = setup;
  }

  /** The answer to a request that is for a branch, and nothing for any other. */
  answer(request: Request): Promise<Response> | undefined {
    const url = new URL(request.url);
    if (!url.pathname.startsWith(BRANCH_PATH)) return undefined;
    const [segment = '', ...path] = url.pathname.slice(BRANCH_PATH.length).split('/');
    url.pathname = path.join('/');
    const { method, headers, body, signal } = request;
    const init = { method, headers, body, signal, duplex: 'half' };
    return this.#serve(nameIn(segment)).then(({ server }) => server(new Request(url, init)));
  }

  /** A branch's stage, at its latest revision. */
  async stage(name: string): Promise<Stage> {
    const { stage } = await this.#serve(name);
    await stage.pull();
    return stage;
  }

  /** Stops serving a branch. Pages on it connect again, and so learn that it has gone. */
  async drop(name: string): Promise<void> {
    const opening = this.#served.get(name);
    this.#served.delete(name);
    // Whoever asked for a branch that failed to open has been told.
    const served = await opening?.catch(() => undefined);
    served?.program.close();
    served?.server.close();
    await served?.stage.close();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all([...this.#served.keys()].map((name) => this.drop(name)));
  }

  #serve(name: string): Promise<Served> {
    const known = this.#served.get(name);
    if (known) return known;
    const isCurrent = (): boolean => this.#served.get(name) === opening;
    const opening = this.#open(name, () => isCurrent() && this.drop(name));
    this.#served.set(name, opening);
    opening.catch(() => isCurrent() && this.#served.delete(name));
    return opening;
  }

  async #open(name: string, onGone: () => unknown): Promise<Served> {
    if (this.#isClosed) throw new StageError('BACK_REPO', 'The devtools are closing.');
    if (!this.#all) throw new StageError('BRANCH', 'This storage keeps no branches.');
    const stage = await this.#all.open(name, { create: false, live: true });
    const program = new Program(stage);
    stage.on('error', (error) =>
      Object(error).code === 'BRANCH' ? onGone() : program.report(error),
    );
    const fallback = hostRoutes(stage, program, this.#setup);
    const server = createServer(stage, { ...syncOptions(program, this.#setup), fallback });
    return { stage, program, server };
  }
}
