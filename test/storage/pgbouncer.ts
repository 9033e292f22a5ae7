import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname } from 'node:path';
import { onTestFinished } from 'vitest';
import { scratchFolder } from '../support/scratch-folder.js';

const PROGRAM = ['pgbouncer', '/usr/sbin/pgbouncer'].find(
  (name) => spawnSync(name, ['--version']).status === 0,
);

export const hasPgBouncer = PROGRAM !== undefined;

/** Starts PgBouncer in transaction mode in front of a server, for one test, and gives its URL. */
export async function pgBouncer(serverUrl) {
  const url = new URL(serverUrl);
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');

  const path = scratchFolder();
  const settings = path('pgbouncer.ini');
  chmodSync(dirname(settings), 0o755);
  writeFileSync(path('users.txt'), `"${url.username}" "${url.password}"\n`);
  writeFileSync(
    settings,
    `[databases]
* = host=${url.hostname} port=${url.port}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = scram-sha-256
auth_file = ${path('users.txt')}
pool_mode = transaction
server_login_retry = 1
query_wait_timeout = 3
`,
  );
  // It refuses to run as root.
  const user = process.getuid?.() === 0 ? ['--user=nobody'] : [];
  const child = spawn(PROGRAM, [...user, settings], { stdio: ['ignore', 'ignore', 'pipe'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  await new Promise((resolve, reject) => {
    let log = '';
    child.stderr.on('data', (chunk) => {
      log += chunk;
      if (log.includes('process up')) resolve();
    });
    child.on('close', () => reject(new Error(`PgBouncer stopped:\n${log}`)));
  });
  url.port = port;
  return url.href;
}
