import { once } from 'node:events';
import { createServer, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { chromium, type Page } from 'playwright-core';
import { root } from '../../scripts/lib/workspace.js';
import { findChromium } from '../../test/support/find-chromium.js';

/** What a subject in a page exports. */
export interface PageSubject {
  /** Leaves the workload in IndexedDB. */
  fill(size: number): Promise<void>;
  /** Brings it into memory, and gives the number of instances. */
  open(): Promise<number>;
  /** Sets one value, and resolves when that is in IndexedDB. */
  keep(id: string, stock: number): Promise<void>;
  /** The value in memory. */
  read(id: string): number | undefined;
}

declare global {
  /** The exports of the module that a tab runs. */
  const subject: PageSubject & { pull(): Promise<unknown> };
}

/** A page in Chromium, and the bytes of the bodies that it has exchanged with `/api`. */
export interface Tab {
  readonly page: Page;
  bytes: number;
}

/**
 * Runs `work` on a page that has a module of the benchmark as `subject`, and passes `/api` on to
 * `api`. The profile is on the disk, since IndexedDB stays in memory in a private one.
 */
export async function inTab<T>(
  module: string,
  api: string | undefined,
  work: (tab: Tab) => Promise<T>,
): Promise<T> {
  const { outputFiles } = await build({
    entryPoints: [join(root, 'bench', module)],
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    globalName: 'subject',
    write: false,
  });
  const { executablePath, env } = await findChromium();
  const profile = await chromium.launchPersistentContext(resolve('profile'), {
    executablePath,
    env: { ...process.env, ...env },
  });
  const tab = { page: await profile.newPage(), bytes: 0 };
  const count = (chunk: Buffer): void => {
    tab.bytes += chunk.length;
  };
  const server = createServer((incoming, outgoing) => {
    const { url = '', method, headers } = incoming;
    if (url.startsWith('/api/')) {
      const passed = request(new URL(url, api), { method, headers }, (reply) => {
        reply.on('data', count).pipe(outgoing.writeHead(reply.statusCode ?? 502, reply.headers));
      });
      incoming.on('data', count).pipe(passed.on('error', () => outgoing.destroy()));
      return;
    }
    const isScript = url === '/subject.js';
    // An isolated page has a finer clock.
    outgoing.writeHead(200, {
      'content-type': `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`,
      'cross-origin-opener-policy': 'same-origin',
      'cross-origin-embedder-policy': 'require-corp',
    });
    outgoing.end(isScript ? outputFiles[0]?.text : '<script src="/subject.js"></script>');
  });
  try {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    await tab.page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
    return await work(tab);
  } finally {
    await profile.close();
    server.close().closeAllConnections();
  }
}
