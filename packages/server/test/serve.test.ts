import { once } from 'node:events';
import { get } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { start } from './support.js';

test('closing lets an answer that is being sent arrive whole', async () => {
  const size = 20_000_000;
  const { server } = await start({ fallback: () => new Response(new Uint8Array(size)) });
  const [response] = await once(get(`${server.url}/large`), 'response');
  await sleep(100);
  const closing = server.close();
  expect((await buffer(response)).length).toBe(size);
  await closing;
  await expect(fetch(server.url)).rejects.toThrow();
});

test('fallback gets a request that can be passed on', async () => {
  const fallback = async (request) => {
    const copy = new Request(request);
    return Response.json([copy.method, copy.headers.get('x-mine'), await copy.text()]);
  };
  const { server } = await start({ fallback });
  const ask = async (init) => (await fetch(`${server.url}/page`, init)).json();
  expect(await ask()).toEqual(['GET', null, '']);
  expect(await ask({ method: 'PUT', headers: { 'x-mine': 'a' }, body: 'b' })).toEqual([
    'PUT',
    'a',
    'b',
  ]);
});

test('a live client that leaves while it is being identified is seen to have left', async () => {
  const seen = [];
  const auth = async (request) => {
    client.destroy();
    await sleep(200);
    seen.push(request);
    return { id: 'ada' };
  };
  const { server } = await start({ auth, access: { sync: 'auth' } });
  const client = get(`${server.url}/api/_sync/events`).on('error', () => {});
  await vi.waitFor(() => expect(seen[0]?.signal.aborted).toBe(true), 5000);
});
