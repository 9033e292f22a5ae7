import assert from 'node:assert/strict';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { text } from 'node:stream/consumers';
import type { Service } from '../lib/store.js';
import { idAt } from '../lib/workload.js';

/** Sends a `PATCH` for each write. It costs less than `fetch`, which would hide the server's cost. */
export function openService(url: string): Service {
  const headers = { 'content-type': 'application/json' };
  const options = { method: 'PATCH', headers, agent: new Agent({ keepAlive: true }) };
  const stocks = new Map<number, number>();
  return {
    async increment(index) {
      const stock = (stocks.get(index) ?? index) + 1;
      stocks.set(index, stock);
      const sent = request(`${url}/api/Item/${idAt(index)}`, options).end(`{"stock":${stock}}`);
      const [response] = await once(sent, 'response');
      const body = await text(response);
      assert.equal(JSON.parse(body).stock, stock, body);
    },
  };
}
