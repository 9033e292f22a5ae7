import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { branches, describe, Stage } from '@stagekit/core';
import { type Devtools, host } from '../../host/devtools.js';
import { layoutBeside } from '../../host/layout-file.js';
import type { Database } from '../database.js';
import { reasonOf } from '../failure.js';
import { loadModels, type Project } from '../load-models.js';
import { listed, stageOptions } from '../open-stage.js';
import type { Output } from '../output.js';
import { Sources } from '../sources.js';
import { prepareFor } from './follow-models.js';

/** What `stagekit dev` was given. */
export interface DevSettings {
  readonly models: string;
  readonly database: Database;
  readonly port?: number | undefined;
  readonly readOnly?: boolean | undefined;
  readonly branch?: string | undefined;
}

interface Served {
  readonly project: Project;
  readonly stage: Stage;
  readonly tools: Devtools;
}

/** Files are polled, since editors and git replace them. A change counts once it has lasted a poll. */
const POLL_MS = 100;
/** Looking at the database takes a connection, so it is done less often. */
const POLLS_PER_LOOK = 5;

/** Serves the devtools on one port, under the latest models that load and fit the database. */
export class DevServer {
  readonly #settings: DevSettings;
  readonly #output: Output;
  readonly #earlier: Project[] = [];
  #served: Served | undefined;
  /** Why the models on disk are not the ones that are served. */
  #problem: string | null = null;
  #isReloading = false;

  constructor(settings: DevSettings, output: Output) {
    this.#settings = settings;
    this.#output = output;
  }

  /** Serves these models in place of any others, which go on until the new stage is open. */
  async serve(project: Project): Promise<string> {
    const { models, database, readOnly, branch } = this.#settings;
    const options = stageOptions(project, database, readOnly ? 'read' : 'write');
    const stage: Stage = await Stage.open(project.models, { ...options, live: true });
    try {
      stage.on('error', (error) => {
        if (!this.#isReloading) this.#output.warn(`error: ${reasonOf(error)}`);
      });
      const before = this.#served;
      if (branch !== undefined && !before)
        await (await branches(stage).open(branch, { create: !readOnly })).close();
      const port = before ? Number(new URL(before.tools.url).port || 80) : this.#settings.port;
      const edition = createHash('sha256').update(JSON.stringify(describe(stage.models)));
      await this.close();
      const tools = await host(stage, {
        port,
        readOnly,
        branch,
        title: database.label,
        layout: layoutBeside(models),
        attached: false,
        reloads: { edition: edition.digest('hex'), problem: () => this.#problem },
      });
      this.#served = { project, stage, tools };
      return tools.url;
    } catch (error) {
      await stage.close();
      throw error;
    }
  }

  /** Reloads until `signal` aborts. Models that wait for a migration are tried again once it has run. */
  async follow(first: Sources, signal: AbortSignal): Promise<void> {
    let [sources, seen, stored] = [first, '', ''];
    for (let polls = 0; !signal.aborted; polls++) {
      const changes = sources.changes();
      const looks = this.#problem !== null && polls % POLLS_PER_LOOK === 0;
      const isMigrated = looks && stored !== (await this.#stored(stored));
      if ((changes !== '' && changes === seen) || isMigrated) {
        sources = new Sources();
        await this.#reload(sources);
        stored = await this.#stored(stored);
      }
      seen = changes;
      await sleep(POLL_MS);
    }
  }

  async close(): Promise<void> {
    const served = this.#served;
    this.#served = undefined;
    await served?.tools.close();
    await served?.stage.close();
  }

  /** Text that changes with each migration. A database that is out of reach counts as unchanged. */
  async #stored(known: string): Promise<string> {
    const { database } = this.#settings;
    if (database.kind === 'code') return known;
    return database
      .backRepo('read')
      .contents()
      .then(JSON.stringify, () => known);
  }

  async #reload(sources: Sources): Promise<void> {
    const { models, database, readOnly } = this.#settings;
    const { project } = this.#served as Served;
    const undone: string[] = [];
    this.#isReloading = true;
    try {
      const next = await loadModels(models, sources);
      const onBack = (steps: readonly string[]): void => void undone.push(...steps);
      const steps = await prepareFor({ database, readOnly, earlier: this.#earlier, next, onBack });
      await this.serve(next);
      this.#earlier.push(project);
      this.#problem = null;
      this.#output.warn(listed(`Reloaded ${models}.`, [...undone, ...steps]));
    } catch (error) {
      // The port was lost to another program, so there is nothing left to keep running.
      if (!this.#served) throw error;
      if (undone.length > 0) await this.serve(project);
      this.#problem = `The earlier models are still in use. ${reasonOf(error)}`;
      this.#output.warn(`error: ${this.#problem}`);
    } finally {
      this.#isReloading = false;
    }
  }
}
