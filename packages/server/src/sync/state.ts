import { backRepoKit, type JsonObject, type Row } from '@stagekit/core';
import { afterRead } from '../hooks.js';
import type { Call, Served, Service } from '../service.js';
import type { State } from '../wire/protocol.js';
import { headAt } from './past.js';

interface Encoded {
  readonly revision: number;
  readonly rows: State['rows'];
  readonly body: Promise<Uint8Array<ArrayBuffer>>;
}

/** The whole committed state. Clients that arrive together share one encoding of it. */
export class States {
  readonly #service: Service;
  #latest: WeakRef<Encoded> | undefined;

  constructor(service: Service) {
    this.#service = service;
  }

  async read(call: Call): Promise<Uint8Array<ArrayBuffer>> {
    const { rows, body } = await this.#service.readCommitted(({ revision }) => {
      const latest = this.#latest?.deref();
      return latest?.revision === revision ? latest : this.#encode(revision);
    });
    const bytes = await body.catch((error: unknown) => {
      this.#latest = undefined;
      throw error;
    });
    for (const [name, own] of rows)
      await afterRead(call, name, () => own.map((row) => valuesIn(this.#service.model(name), row)));
    return bytes;
  }

  #encode(revision: number): Encoded {
    const { stage } = this.#service;
    const rows = [...backRepoKit.committedState(stage).rows];
    const body = headAt(stage, revision).then((head) =>
      new TextEncoder().encode(JSON.stringify({ ...head, rows } satisfies State)),
    );
    const encoded = { revision, rows, body };
    this.#latest = new WeakRef(encoded);
    return encoded;
  }
}

function valuesIn({ description }: Served, [id, , ...values]: Row): JsonObject {
  const entries = description.fields.map(({ name }, at) => [name, values[at]]);
  return { id, ...Object.fromEntries(entries) };
}
