import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

const READY = Buffer.from('Z\0\0\0\x05I');
const FIELDS = 'SFATAL\0C57P01\0Mterminating connection\0\0';
const FATAL = Buffer.from(`E\0\0\0${String.fromCharCode(4 + FIELDS.length)}${FIELDS}`);

/** Stands between a back repo and the tests' own server, and breaks connections in mid-commit. */
export async function cuttingProxy(serverUrl) {
  const url = new URL(serverUrl);
  const target = { host: url.hostname, port: Number(url.port) };
  const sockets = new Set();
  const proxy = {
    url: '',
    /** Refuses new connections. */
    isDown: false,
    /** Drops all that the server says to a connection which listens, as a pooler does. */
    isDeaf: false,
    /** Ends the next connection in the same packet that says it is ready. */
    endsAtStart: false,
    /** Called for the next COMMIT of a write, with `forward` and `cut`. Its reply never arrives. */
    atCommit: undefined,
  };
  const server = createServer((client) => {
    if (proxy.isDown) return void client.destroy();
    const upstream = connect(target);
    let isMuted = false;
    for (const socket of [client, upstream]) {
      sockets.add(socket.setNoDelay());
      socket.on('error', () => {}).on('close', () => sockets.delete(socket));
    }
    client.on('close', () => isMuted || upstream.destroy());
    upstream.on('close', () => client.destroy());
    upstream.on('data', (chunk) => {
      if (proxy.endsAtStart && chunk.subarray(-READY.length).equals(READY)) {
        proxy.endsAtStart = false;
        return client.end(Buffer.concat([chunk, FATAL]));
      }
      const isNotification = chunk[0] === 'A'.charCodeAt(0);
      if (!isMuted && !(proxy.isDeaf && isNotification)) client.write(chunk);
    });
    client.on('data', async (chunk) => {
      const { atCommit } = proxy;
      if (!atCommit || !/notify _stagekit,.*; commit/.test(chunk)) return upstream.write(chunk);
      proxy.atCommit = undefined;
      isMuted = true;
      const forward = () =>
        new Promise((resolve) =>
          upstream.once('data', resolve).once('close', resolve).write(chunk),
        );
      await atCommit({ forward, cut: () => client.destroy() });
      upstream.destroy();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  url.port = server.address().port;
  proxy.url = url.href;
  return proxy;
}
