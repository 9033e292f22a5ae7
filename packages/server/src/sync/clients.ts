import { backRepoKit as kit, type ModelDescription } from '@stagekit/core';
import { Refusal } from '../problems.js';
import type { Service } from '../service.js';
import { fingerprint, WIRE } from '../wire/protocol.js';
import { stored } from './past.js';

const OUTDATED = "The server's models have changed. Load the version that matches them.";
const AHEAD = "This server's models are earlier than the client's. Try again.";

/** What a request says of its client. */
export interface Client {
  /** The mark of the commit that it stands on. */
  readonly mark: string | undefined;
  /** Whether it reads the forms of `wire=2`. */
  readonly takesSteps: boolean;
  /** The way between the server's models and its own, if those are earlier. */
  readonly projection: kit.Projection | undefined;
}

/**
 * Tells a client's models from their fingerprint, among the schemas that storage has had. It takes no
 * description from a client, which could so choose how others with that fingerprint are served.
 */
export class Clients {
  /** The server's own models. */
  readonly schema: readonly ModelDescription[];
  readonly #service: Service;
  readonly #ours: string;
  readonly #projections = new Map<string, kit.Projection>();

  constructor(service: Service) {
    this.#service = service;
    this.schema = [...service.models.values()].map(({ description }) => description);
    this.#ours = fingerprint(this.schema);
  }

  /** It refuses a client whose models it cannot serve: for good, or for now if they are later ones. */
  async of({ base, wire, schema = this.#ours }: Record<string, string>): Promise<Client> {
    const projection =
      schema === this.#ours
        ? undefined
        : (this.#projections.get(schema) ?? (await this.#project(schema)));
    return { mark: base, takesSteps: wire === WIRE, projection };
  }

  async #project(theirs: string): Promise<kit.Projection> {
    const { stage, models } = this.#service;
    const { versions, minSchema = 1 } = await stored(kit.schemasOf(stage));
    const prints = versions.map(fingerprint);
    const [at, own] = [prints.lastIndexOf(theirs), prints.lastIndexOf(this.#ours)];
    // Another server has stored those models, so the next request may well reach it.
    if (at > own) throw new Refusal(503, AHEAD, 'BACK_REPO');
    const known = at + 1 >= minSchema ? versions[at] : undefined;
    if (!known || kit.obstaclesSince(versions.slice(0, own + 1), at + 1).length > 0)
      throw new Refusal(409, OUTDATED, 'SCHEMA');
    const classes = [...models.values()].map(({ modelClass }) => modelClass);
    const projection =
      this.#projections.get(theirs) ?? new kit.Projection(this.schema, known, classes);
    this.#projections.set(theirs, projection);
    return projection;
  }
}
