import { once } from 'node:events';
import { createServer, request, type ServerResponse } from 'node:http';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import type { Browser } from 'playwright-core';
import { Stage } from 'stagekit';
import { AccessError, serve } from 'stagekit/server';
import { sqlite } from 'stagekit/sqlite';
import { onTestFinished } from 'vitest';
import { scratchFile } from '../../packages/sqlite-backrepo/test/scratch.js';
import { modelsOf } from './models.js';

const { outputFiles } = await build({
  entryPoints: [join(import.meta.dirname, 'page.ts')],
  tsconfig: join(import.meta.dirname, '../../tsconfig.json'),
  bundle: true,
  splitting: true,
  format: 'esm',
  target: 'es2022',
  outdir: 'out',
  write: false,
});
const files = new Map(outputFiles.map(({ path, text }) => [`/${basename(path)}`, text]));

async function deploy(file: string, version: number, sync: string) {
  const models = modelsOf(version);
  const stage = await Stage.open(models, { backRepo: sqlite(file) });
  if (stage.revision === 0) {
    stage.add(new models.Tally({ id: 'all', count: 0 }));
    await stage.commit();
  }
  const own = { owner: 'owner', read: 'owner', write: 'owner' };
  const beforeCreate = ({ instance }) => {
    if (instance.isBanned) throw new AccessError('That is banned.');
  };
  const server = await serve(stage, {
    port: 0,
    auth: ({ headers }) => ({ id: headers.get('cookie').replace('user=', '') }),
    access: { sync, models: { Entry: own, Tally: { read: 'auth', write: 'auth' } } },
    hooks: { Entry: { beforeCreate } },
  });
  const close = () => server.close().then(() => stage.close());
  return { ...models, stage, url: server.url, close };
}

/**
 * A browser profile and a server on SQLite, with an HTTP/1.1 proxy between them that can fail. The
 * page's own files always arrive, as they would from a service worker.
 */
export async function startSite(browser: Browser, kind: 'whole' | 'readable' | 'partial') {
  const file = scratchFile();
  const sync = kind === 'readable' ? 'readable' : 'auth';
  const underWay = new Set<ServerResponse>();
  const streams = new Set<ServerResponse>();
  let [version, isDown] = [1, false];
  let backEnd = await deploy(file, version, sync);

  const proxy = createServer((incoming, outgoing) => {
    const { url, method, headers } = incoming;
    if (!url.startsWith('/api/')) {
      if (url.startsWith(`/${site.missingFile}`)) return outgoing.writeHead(404).end();
      outgoing.setHeader('content-type', files.has(url) ? 'text/javascript' : 'text/html');
      return outgoing.end(files.get(url) ?? '<script type="module" src="/page.js"></script>');
    }
    if (isDown) return outgoing.destroy();
    const onward = request(backEnd.url + url, { method, headers, agent: false }, (answer) => {
      if (url.includes('/commit?') && site.onReply?.(outgoing)) return answer.resume();
      outgoing.writeHead(answer.statusCode, answer.headers);
      answer.on('error', () => outgoing.destroy()).pipe(outgoing);
    });
    incoming.pipe(onward.on('error', () => outgoing.destroy()));
    underWay.add(outgoing);
    if (url.includes('/events?')) streams.add(outgoing);
    outgoing.on('close', () => {
      underWay.delete(outgoing);
      if (streams.delete(outgoing)) onward.destroy();
    });
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${proxy.address().port}`;
  const context = await browser.newContext();
  onTestFinished(async () => {
    await context.close();
    proxy.close().closeAllConnections();
    await backEnd.close();
  });

  const site = {
    context,
    streams,
    /** The start of the name of a file that is not served. */
    missingFile: undefined as string | undefined,
    /** Is given each answered commit, and returns `true` to keep the reply from the browser. */
    onReply: undefined as ((response: ServerResponse) => boolean) | undefined,
    signIn: (value: string) => context.addCookies([{ name: 'user', value, url }]),
    setDown(value: boolean) {
      isDown = value;
      if (isDown) for (const response of underWay) response.destroy();
    },
    async upgrade() {
      await backEnd.close();
      backEnd = await deploy(file, ++version, sync);
    },
    stored() {
      const { stage, Entry, Tally } = backEnd;
      const { count, label } = stage.get(Tally, 'all');
      return { ids: stage.query(Entry).pluck('id'), count, label };
    },
    /** A new tab on the latest build. */
    async open(options = {}) {
      const page = await context.newPage();
      await page.goto(url);
      const all = { build: version, partial: kind === 'partial', ...options };
      await page.evaluate((given) => globalThis.start(given), all);
      const call =
        (name: string) =>
        (...values) =>
          page.evaluate(([name, values]) => globalThis.app[name](...values), [name, values]);
      const [enter, label, flush, view] = ['enter', 'label', 'flush', 'view'].map(call);
      return { page, enter, label, flush, view, close: () => page.close() };
    },
  };
  await site.signIn('ann');
  return site;
}
