import { expect, test } from 'vitest';
import { note, start } from './support.js';

const LONG = 'word '.repeat(1000);
const get = ({ url }, path, headers = {}) => fetch(url + path, { headers });
const codingOf = ({ headers }) => headers.get('content-encoding');

test('a large answer is compressed for a client that takes it', async () => {
  const { server } = await start({}, note('a', { title: LONG }), note('b'));
  const response = await get(server, '/api/Note/a');
  expect([codingOf(response), (await response.json()).title]).toEqual(['gzip', LONG]);
  expect(codingOf(await get(server, '/api/Note/b'))).toBe(null);
  for (const accepted of ['identity', 'br', 'gzip;q=0, *']) {
    const plain = await get(server, '/api/Note/a', { 'accept-encoding': accepted });
    expect([codingOf(plain), plain.headers.get('vary')]).toEqual([null, 'Accept-Encoding']);
  }
});

test('the ETag of a compressed answer is weak, and still holds', async () => {
  const { server, send } = await start({}, note('a', { title: LONG }));
  const etag = (await get(server, '/api/Note/a')).headers.get('etag');
  expect(etag).toMatch(/^W\/"/);
  expect((await get(server, '/api/Note/a', { 'if-none-match': etag })).status).toBe(304);
  expect((await send('PATCH', '/Note/a', { stars: 1 }, { 'if-match': etag })).status).toBe(200);
  expect((await send('PATCH', '/Note/a', { stars: 2 }, { 'if-match': etag })).status).toBe(412);
});

test('neither events nor a streamed page are held back', async () => {
  const unending = () =>
    new ReadableStream({ start: (outlet) => outlet.enqueue(new TextEncoder().encode('<p>')) });
  const fallback = () => new Response(unending(), { headers: { 'content-type': 'text/html' } });
  const { server } = await start({ fallback });
  for (const [path, coding, start] of [
    ['/page', 'gzip', '<p>'],
    ['/api/_sync/events', null, 'data:'],
  ]) {
    const response = await get(server, path);
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    expect([codingOf(response), (await reader.read()).value]).toEqual([
      coding,
      expect.stringContaining(start),
    ]);
    await reader.cancel();
  }
});
