import { backRepoKit, type JsonObject, type Row } from '@stagekit/core';
import { afterRead } from '../hooks.js';
import type { Call, Served, Service } from '../service.js';
import type { State } from '../wire/protocol.js';
import type { Client } from './clients.js';
import { headOf } from './past.js';

interface Encoded extends backRepoKit.Base {
  readonly rows: State['rows'];
  readonly body: Uint8Array<ArrayBuffer>;
}

/** The whole committed state. Clients that arrive together share one encoding of it. */
export class States {
  readonly #service: Service;
  readonly #latest = new Map<Client['projection'], WeakRef<Encoded>>();
  /** Stops listening to the stage. */
  readonly close: () => void;

  constructor(service: Service) {
    this.#service = service;
    // A checkout takes in what was changed with SQL, which makes no revision.
    this.close = service.stage.on('checkout', () => this.#latest.clear());
  }

  async read(call: Call, { projection }: Client): Promise<Uint8Array<ArrayBuffer>> {
    const { rows, body } = await this.#service.readCommitted(() => {
      const { revision, mark } = backRepoKit.baseOf(this.#service.stage);
      const latest = this.#latest.get(projection)?.deref();
      return latest?.revision === revision && latest.mark === mark
        ? latest
        : this.#encode(projection);
    });
    for (const [name, own] of rows)
      await afterRead(call, name, () => own.map((row) => valuesIn(this.#service.model(name), row)));
    return body;
  }

  #encode(projection: Client['projection']): Encoded {
    const {
      revision,
      mark,
      lastOrder,
      rows: byModel,
    } = backRepoKit.committedState(this.#service.stage);
    const rows = [...byModel];
    const state: State = {
      ...headOf({ revision, mark }),
      lastOrder,
      rows: projection ? [...projection.rowsDown(byModel)] : rows,
    };
    const encoded = { revision, mark, rows, body: new TextEncoder().encode(JSON.stringify(state)) };
    this.#latest.set(projection, new WeakRef(encoded));
    return encoded;
  }
}

function valuesIn({ description }: Served, [id, , ...values]: Row): JsonObject {
  const entries = description.fields.map(({ name }, at) => [name, values[at]]);
  return { id, ...Object.fromEntries(entries) };
}
