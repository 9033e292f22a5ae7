import { Hono } from 'hono';
import { assertStageRule, assertWritable } from '../guards/access.js';
import { readBody, requiredNumber, wholeNumber } from '../guards/body.js';
import { Refusal } from '../problems.js';
import type { CallEnv, Service } from '../service.js';
import { fingerprint } from '../wire/protocol.js';
import { Commits } from './commit.js';
import type { Feed } from './feed.js';
import { newsAsked, passReadHooks, stored } from './news.js';
import { clientOf } from './past.js';
import type { Spans } from './spans.js';
import type { States } from './state.js';

const STREAM_HEADERS = {
  'content-type': 'text/event-stream',
  // These ask proxies not to hold events back, to compress or to buffer them.
  'cache-control': 'no-store, no-transform',
  'x-accel-buffering': 'no',
};

/** The routes that `http` calls. */
export function syncRoutes(
  service: Service,
  feed: Feed,
  states: States,
  spans: Spans,
): Hono<CallEnv> {
  const { stage, models, limits } = service;
  const schema = [...models.values()].map(({ description }) => description);
  const ours = fingerprint(schema);
  const commits = new Commits(spans);
  const routes = new Hono<CallEnv>();

  routes.use(async ({ req, var: { call } }, next) => {
    assertStageRule(call, 'sync');
    if ((req.query('schema') ?? ours) !== ours)
      throw new Refusal(
        409,
        "The server's models have changed. Load the version that matches them.",
        'SCHEMA',
      );
    if (req.method !== 'POST') await passReadHooks(call);
    else assertWritable(call);
    await next();
  });
  routes.get('/schema', () => Response.json(schema));
  routes.get('/state', async (c) =>
    c.body(await states.read(c.var.call), 200, { 'content-type': 'application/json' }),
  );
  routes.get('/events', async (c) =>
    c.body(
      c.req.method === 'HEAD' ? '' : await feed.open(c.var.call, clientOf(c.req.query())),
      200,
      STREAM_HEADERS,
    ),
  );
  routes.get('/changes', async ({ req, var: { call } }) =>
    Response.json(await newsAsked(call, spans, clientOf(req.query()), req.query())),
  );
  routes.get('/log', async ({ req }) => {
    const { model, id, before, limit } = req.query();
    const instance = model === undefined ? undefined : { model, id: id ?? '' };
    const page = { before: wholeNumber('before', before), limit: wholeNumber('limit', limit) };
    return Response.json(await stored(stage.log({ instance, ...page })));
  });
  routes.post('/commit', async ({ req, var: { call } }) => {
    const body = await readBody(req.raw, limits.commit);
    return Response.json(await commits.take(call, clientOf(req.query()), body));
  });
  routes.post('/prune', async ({ req, var: { call } }) => {
    assertStageRule(call, 'prune');
    const { before } = await readBody(req.raw, limits.body);
    await stored(stage.prune({ before: requiredNumber('before', before) }));
    return Response.json(null);
  });
  return routes;
}
