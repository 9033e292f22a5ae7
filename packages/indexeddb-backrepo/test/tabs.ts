import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import type { Page } from 'playwright-core';
import { afterAll, onTestFinished } from 'vitest';
import { launchBrowser } from '../../../test/support/browser.js';

declare global {
  /** What `page.ts` exports, in a tab. */
  const app: typeof import('./page.js');
}

const [browser, { outputFiles }] = await Promise.all([
  launchBrowser(),
  build({
    entryPoints: [fileURLToPath(new URL('page.ts', import.meta.url))],
    tsconfig: fileURLToPath(new URL('../../../tsconfig.json', import.meta.url)),
    bundle: true,
    globalName: 'app',
    write: false,
  }),
]);
const server = createServer(({ url }, response) => {
  const isScript = url === '/app.js';
  response.setHeader('content-type', `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`);
  response.end(isScript ? outputFiles[0]?.text : '<script src="/app.js"></script>');
});
await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
afterAll(async () => {
  await browser.close();
  server.close();
});

/** Where the tabs come from. */
export const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

/** A way to open tabs that share a new, empty profile. */
export async function profile(): Promise<{ tab(): Promise<Page>; close(): Promise<void> }> {
  const context = await browser.newContext();
  return {
    async tab() {
      const page = await context.newPage();
      await page.goto(origin);
      return page;
    },
    close: () => context.close(),
  };
}

/** Two tabs of a profile that lasts for this test. */
export async function twoTabs(): Promise<[Page, Page]> {
  const { tab, close } = await profile();
  onTestFinished(close);
  return Promise.all([tab(), tab()]);
}
