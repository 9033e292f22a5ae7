import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Row } from '../lib/row.js';
import { median, time } from '../lib/sampling.js';
import { idAt, scattered, workload } from '../lib/workload.js';

const CLIENTS = 500;
/** A whole stage for each would not fit in one process. The rest are the same back repo alone. */
const WHOLE_STAGES = 2;
const COMMITS = 50;
const BUDGET = 500;

/** Counts deliveries, and lets the writer wait for a round of them. */
class Deliveries {
  count = 0;
  #wanted = 0;
  #done: (() => void) | undefined;

  readonly note = (): void => {
    if (++this.count === this.#wanted) this.#done?.();
  };

  async round(start: () => unknown): Promise<void> {
    this.#wanted += CLIENTS;
    const arrived = new Promise<void>((resolve) => {
      this.#done = resolve;
    });
    await Promise.all([arrived, start()]);
  }

  async medianMs(send: (turn: number) => unknown): Promise<number> {
    const figures: number[] = [];
    for (let turn = 1; turn <= COMMITS; turn++)
      figures.push(await time(() => this.round(() => send(turn))));
    assert.equal(this.count, (COMMITS + 1) * CLIENTS);
    return median(figures);
  }
}

async function live(): Promise<{ ms: number; bytes: number }> {
  const { backRepoKit, describe, Stage } = await import('stagekit');
  const { http } = await import('stagekit/http');
  const { serve } = await import('stagekit/server');
  const { Item, itemOf, openStage, saverOf } = await import('../subjects/stagekit.js');
  const stage = await openStage('items.db');
  await saverOf(stage).create(workload());
  const server = await serve(stage, { port: 0 });
  const deliveries = new Deliveries();
  const stops: (() => unknown)[] = [server.close];
  const expectEdit = (revision: number, stock: unknown): void => {
    assert.equal(stock, 1 - revision);
    deliveries.note();
  };

  // Every response to every client is counted, so a client that asked again would show.
  let bytes = 0;
  const counting = async (url: string, init: RequestInit): Promise<Response> => {
    const response = await fetch(url, init);
    const meter = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, controller) {
        bytes += chunk.length;
        controller.enqueue(chunk);
      },
    });
    return new Response(response.body?.pipeThrough(meter), response);
  };

  const addStage = async (): Promise<void> => {
    const backRepo = http(server.url, { fetch: counting });
    const client = await Stage.open({ Item }, { backRepo, live: true });
    client.on('change', 'Item.stock', (event) => expectEdit(client.revision, event.newValue));
    stops.unshift(() => client.close());
    await client.pull();
    deliveries.note();
  };
  const addFollower = async (): Promise<void> => {
    const backRepo = http(server.url, { fetch: counting });
    await backRepo.open({ schema: describe({ Item }), models: [Item], migrations: [] });
    let known = backRepoKit.baseOf(stage);
    const pull = async (): Promise<void> => {
      const news = await backRepo.history.since?.(known);
      assert(typeof news === 'object');
      if (news.revision === 1) return deliveries.note();
      assert.equal(news.revision, known.revision + 1);
      known = news;
      const change = news.steps[0]?.updated[0]?.fields.stock;
      expectEdit(news.revision, change && backRepoKit.unpackValue(null, change));
    };
    stops.unshift(backRepo.subscribe?.(pull) as () => void);
  };
  await deliveries.round(async () => {
    for (let at = 0; at < CLIENTS; at++) await (at < WHOLE_STAGES ? addStage() : addFollower());
  });

  bytes = 0;
  const ms = await deliveries.medianMs((turn) => {
    itemOf(stage, idAt(scattered(turn))).stock = -turn;
    return stage.commit();
  });
  const figures = { ms, bytes: bytes / CLIENTS / COMMITS };
  for (const stop of stops) await stop();
  return figures;
}

/** Writes a line of the same size to as many readers, and stores and merges nothing. */
async function bareBroadcast(): Promise<number> {
  const outlets: ServerResponse[] = [];
  const server = createServer((_, response) => {
    outlets.push(response);
    response.write('\n');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const deliveries = new Deliveries();
  await deliveries.round(async () => {
    for (let at = 0; at < CLIENTS; at++)
      void (await fetch(url)).body?.pipeTo(new WritableStream({ write: deliveries.note }));
  });
  const line = Buffer.alloc(220, 'x');
  const ms = await deliveries.medianMs(() => {
    for (const outlet of outlets) outlet.write(line);
  });
  for (const outlet of outlets) outlet.end();
  server.close();
  return ms;
}

/** Server and clients share a process, on loopback. Each client checks that it got each commit. */
export const rows: Row[] = [
  {
    name: 'live-reach',
    title: 'A one-field commit reaches 500 live clients, at 100,000 instances',
    unit: 'ms',
    floor: ['bare broadcast', bareBroadcast],
    stagekit: async () => (await live()).ms,
  },
  {
    name: 'live-bytes',
    title: 'What that commit sends to each client',
    unit: 'bytes',
    target: 1,
    floor: ['budget', async () => BUDGET],
    stagekit: async () => (await live()).bytes,
  },
];
