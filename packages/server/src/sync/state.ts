import { backRepoKit, type Row, type Stage } from '@stagekit/core';
import { Lens } from '../guards/sight.js';
import { afterRead } from '../hooks.js';
import { valuesIn } from '../rows.js';
import type { Call, Service } from '../service.js';
import type { State } from '../wire/protocol.js';
import { type Client, headFor } from './clients.js';
import { modelsRead } from './news.js';

type Found = backRepoKit.Base &
  Pick<State, 'lastOrder'> & { readonly rows: ReadonlyMap<string, Row[]> };

interface Encoded extends Found {
  readonly body: Uint8Array<ArrayBuffer>;
}

/** Rows as a client is sent them. */
export function stateFor(client: Client, found: Found): State {
  const { projection, rights, sight } = client;
  const rows = [...(projection ? projection.rowsDown(found.rows) : found.rows)];
  // The highest order counts the instances that the client may not read too.
  return {
    ...headFor(client, found),
    lastOrder: sight ? undefined : found.lastOrder,
    rows,
    rights,
  };
}

/** Lets the `afterRead` hooks see rows that are about to be sent. */
export async function showRows(call: Call, client: Client, rows: Found['rows']): Promise<void> {
  for (const name of modelsRead(call, client)) {
    const { info } = call.service.model(name);
    const permit = client.sight?.permit(name);
    await afterRead(call, name, () =>
      (rows.get(name) ?? []).map(
        (row) => permit?.visible(valuesIn(info, row)) ?? valuesIn(info, row),
      ),
    );
  }
}

/** All that a client may read of the committed state. Those that arrive together share an encoding. */
export class States {
  readonly #service: Service;
  readonly #latest = new Map<string, WeakRef<Encoded>>();
  /** Stops listening to the stage. */
  readonly close: () => void;

  constructor(service: Service) {
    this.#service = service;
    // A checkout takes in what was changed with SQL, which makes no revision.
    this.close = service.stage.on('checkout', () => this.#latest.clear());
  }

  async read(call: Call, client: Client): Promise<Uint8Array<ArrayBuffer>> {
    const { rows, body } = await this.#service.readCommitted((view) => {
      const { revision, mark } = backRepoKit.baseOf(view);
      const latest = this.#latest.get(client.kind)?.deref();
      if (latest?.revision === revision && latest.mark === mark) return latest;
      const found = this.#find(view, client);
      const body = new TextEncoder().encode(JSON.stringify(stateFor(client, found)));
      const encoded = { ...found, body };
      // There is a kind for each user's rights, and few of those come twice at one revision.
      if (!client.sight) this.#latest.set(client.kind, new WeakRef(encoded));
      return encoded;
    });
    await showRows(call, client, rows);
    return body;
  }

  #find(view: Stage, { sight }: Client): Found {
    if (!sight) return backRepoKit.committedState(this.#service.stage);
    const lens = new Lens(sight, view);
    const rows = new Map<string, Row[]>();
    for (const { name, info } of this.#service.models.values())
      rows.set(
        name,
        Array.from(lens.candidates(info), (row) => sight.masked(info, row)),
      );
    return { ...backRepoKit.baseOf(view), rows };
  }
}
