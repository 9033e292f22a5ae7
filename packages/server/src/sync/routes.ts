import { Hono } from 'hono';
import { assertStageRule, assertWritable } from '../guards/access.js';
import { readBody, requiredNumber, wholeNumber } from '../guards/body.js';
import type { CallEnv, Service } from '../service.js';
import type { BranchAlerts } from './branches/alerts.js';
import { callBranches } from './branches/calls.js';
import { branchesFor } from './branches/rights.js';
import type { Client, Clients } from './clients.js';
import { Commits } from './commit.js';
import { erase, erasedAsked } from './erase.js';
import type { Feed } from './feed.js';
import { newsAsked, passReadHooks } from './news.js';
import { breaksFor, stored } from './past.js';
import { readableLog } from './readable/history.js';
import { select } from './select.js';
import type { Spans } from './spans.js';
import type { States } from './state.js';

const STREAM_HEADERS = {
  'content-type': 'text/event-stream',
  // These ask proxies not to hold events back, to compress or to buffer them.
  'cache-control': 'no-store, no-transform',
  'x-accel-buffering': 'no',
};

type SyncEnv = CallEnv & { Variables: { client: Client } };

/** The routes that `http` calls. */
export function syncRoutes(
  service: Service,
  clients: Clients,
  feed: Feed,
  states: States,
  spans: Spans,
  alerts: BranchAlerts,
): Hono<SyncEnv> {
  const { stage, limits } = service;

  const commits = new Commits(spans, feed);
  const routes = new Hono<SyncEnv>();

  routes.use(async ({ req, set, var: { call } }, next) => {
    const client = await clients.of(call, req.query());
    set('client', client);
    if (req.method !== 'POST' || /\/(select|branches)$/.test(req.path))
      await passReadHooks(call, client);
    else assertWritable(call);
    await next();
  });
  routes.get('/schema', async ({ req, var: { call } }) => {
    const { hello } = req.query();
    return Response.json(hello ? await clients.welcome(call, hello) : clients.schema);
  });
  routes.get('/state', async (c) =>
    c.body(await states.read(c.var.call, c.var.client), 200, {
      'content-type': 'application/json',
    }),
  );
  routes.get('/events', async (c) =>
    c.body(
      c.req.method === 'HEAD' ? '' : await feed.open(c.var.call, c.var.client),
      200,
      STREAM_HEADERS,
    ),
  );
  routes.get('/changes', async ({ req, var: { call, client } }) =>
    Response.json(await newsAsked(call, { spans, feed }, client, req.query())),
  );
  routes.get('/log', async ({ req, var: { client } }) => {
    const { model, id, before, limit, after } = req.query();
    const instance = model === undefined ? undefined : { model, id: id ?? '' };
    const page = { before: wholeNumber('before', before), limit: wholeNumber('limit', limit) };
    const log = client.sight
      ? readableLog(client.sight, { instance, ...page, after: wholeNumber('after', after) })
      : stage.log({ instance, ...page });
    return Response.json(await stored(log));
  });
  routes.get('/breaks', async ({ var: { call, client } }) =>
    Response.json(await breaksFor(call, client)),
  );
  routes.post('/select', async ({ req, var: { call, client } }) => {
    const body = await readBody(req.raw, limits.commit);
    return Response.json(await select(call, { spans, feed }, client, req.query(), body));
  });
  routes.post('/commit', async ({ req, var: { call, client } }) => {
    const body = await readBody(req.raw, limits.commit);
    return Response.json(await commits.take(call, client, body));
  });
  routes.get('/erased', async ({ req, var: { call, client } }) =>
    Response.json(await erasedAsked(call, client, req.query())),
  );
  routes.post('/erase', async ({ req, var: { call, client } }) =>
    Response.json(await erase(call, client, await readBody(req.raw, limits.body))),
  );
  routes.post('/branches', async ({ req, var: { call, client } }) => {
    const body = await readBody(req.raw, limits.commit);
    return Response.json((await callBranches(call, client, body)) ?? null);
  });
  routes.get('/branch-events', (c) => {
    const storage = branchesFor(c.var.call, c.var.client);
    return c.body(
      c.req.method === 'HEAD' ? '' : alerts.open(c.var.call, storage),
      200,
      STREAM_HEADERS,
    );
  });
  routes.post('/prune', async ({ req, var: { call } }) => {
    assertStageRule(call, 'prune');
    const { before } = await readBody(req.raw, limits.body);
    await stored(stage.prune({ before: requiredNumber('before', before) }));
    return Response.json(null);
  });
  return routes;
}
