import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

const READY = Buffer.from('Z\0\0\0\x05I');
const READY_IN_TRANSACTION = Buffer.from('Z\0\0\0\x05T');
const FATAL = errorPacket({ S: 'FATAL', C: '57P01', M: 'terminating connection' });

const endsWith = (chunk, end) => chunk.subarray(-end.length).equals(end);

function errorPacket(fields) {
  const body = `${Object.entries(fields)
    .map(([type, text]) => `${type}${text}\0`)
    .join('')}\0`;
  return Buffer.from(`E\0\0\0${String.fromCharCode(4 + body.length)}${body}`);
}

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
    /** What `atCommit` waits for. */
    commit: /notify _stagekit,.*; commit/,
    /** The fields of an error to send before cutting a connection, as a pooler does. */
    lastWords: undefined,
    /** How often a client has spoken after the server, or first. */
    trips: 0,
  };
  const server = createServer((client) => {
    if (proxy.isDown) return void client.destroy();
    const upstream = connect(target);
    let isMuted = false;
    let isAnswered = true;
    for (const socket of [client, upstream]) {
      sockets.add(socket.setNoDelay());
      socket.on('error', () => {}).on('close', () => sockets.delete(socket));
    }
    client.on('close', () => isMuted || upstream.destroy());
    const cut = () => {
      if (!proxy.lastWords) client.destroy();
      else if (client.writable) client.end(errorPacket(proxy.lastWords));
    };
    upstream.on('close', cut);
    upstream.on('data', (chunk) => {
      if (proxy.endsAtStart && endsWith(chunk, READY)) {
        proxy.endsAtStart = false;
        return client.end(Buffer.concat([chunk, FATAL]));
      }
      isAnswered = true;
      const isNotification = chunk[0] === 'A'.charCodeAt(0);
      if (!isMuted && !(proxy.isDeaf && isNotification)) client.write(chunk);
    });
    client.on('data', async (chunk) => {
      if (isAnswered) proxy.trips++;
      isAnswered = false;
      const { atCommit } = proxy;
      if (!atCommit || !proxy.commit.test(chunk)) return upstream.write(chunk);
      proxy.atCommit = undefined;
      isMuted = true;
      // Statements may travel with the COMMIT, and are answered before it.
      const forward = () =>
        new Promise((resolve) => {
          const onData = (reply) => endsWith(reply, READY_IN_TRANSACTION) || resolve(reply);
          upstream.on('data', onData).once('close', resolve).write(chunk);
        });
      await atCommit({ forward, cut });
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
