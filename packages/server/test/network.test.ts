import { once } from 'node:events';
import { createServer, connect as dial } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { http } from '@stagekit/server/http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Note, note, open, start } from './support.js';

const PIECE = 2000;
const large = () => note('a', { title: 'x'.repeat(50 * PIECE) });

/** A link that takes all that is sent at once, as buffers do, and passes on some pieces slowly. */
async function slowLink({ url }, pieces = Infinity) {
  const relay = createServer(async (near) => {
    const far = dial(Number(new URL(url).port), '127.0.0.1');
    for (const socket of [near, far]) socket.on('error', () => {});
    near.on('close', () => far.destroy());
    onTestFinished(() => void near.destroy());
    far.pipe(near);
    let [queue, left] = [Promise.resolve(), pieces];
    near.on('data', (data) => {
      for (let at = 0; at < data.length; at += PIECE) {
        const piece = data.subarray(at, at + PIECE);
        if (piece.length === PIECE) left--;
        if (left >= 0) queue = queue.then(() => sleep(40)).then(() => void far.write(piece));
      }
    });
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void relay.close());
  return http(`http://127.0.0.1:${relay.address().port}`, { timeout: 1200, retryFor: 0 });
}

test('lets an upload that keeps moving outlast the timeout', async () => {
  const { stage, server } = await start();
  const client = await open({ backRepo: await slowLink(server) });
  client.add(large());
  await client.commit();
  expect(stage.count(Note)).toBe(1);
});

test('gives up an upload that has stalled, though the server answers', async () => {
  const { server } = await start();
  const client = await open({ backRepo: await slowLink(server, 3) });
  client.add(large());
  await expect(client.commit()).rejects.toThrow('cannot be reached');
});

test.each([true, false])('is online again after an outage, with live %s', async (live) => {
  const { server } = await start();
  let isDown = false;
  const flaky = (url, init) => (isDown ? Promise.reject(new TypeError('Down')) : fetch(url, init));
  const backRepo = http(server.url, { retryFor: 0, fetch: flaky });
  const client = await open({ backRepo, live });
  await client.pull();
  isDown = true;
  await expect(client.pull()).rejects.toThrow('cannot be reached');
  expect(backRepo.connection.value).toBe('offline');
  isDown = false;
  await vi.waitFor(() => expect(backRepo.connection.value).toBe('online'), 15_000);
});
