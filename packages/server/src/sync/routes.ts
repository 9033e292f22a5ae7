import { type ChangeSet, type JsonObject, backRepoKit as kit, StageError } from '@stagekit/core';
import { Hono } from 'hono';
import { assertStageRule, assertWritable } from '../guards/access.js';
import { readBody, requiredNumber, wholeNumber } from '../guards/body.js';
import { afterRead, beforeRead, hasReadHooks } from '../hooks.js';
import { fromStorage, Refusal } from '../problems.js';
import type { Call, CallEnv, Service } from '../service.js';
import { fingerprint, type News } from '../wire/protocol.js';
import { NO_CHANGES, sideOf } from '../write.js';
import { commit } from './commit.js';
import type { Feed } from './feed.js';
import { clientOf, headOf, newsFor } from './past.js';
import type { States } from './state.js';

const STREAM_HEADERS = {
  'content-type': 'text/event-stream',
  // These ask proxies not to hold events back, to compress or to buffer them.
  'cache-control': 'no-store, no-transform',
  'x-accel-buffering': 'no',
};

/** The routes that `http` calls. */
export function syncRoutes(service: Service, feed: Feed, states: States): Hono<CallEnv> {
  const { stage, models, limits } = service;
  const schema = [...models.values()].map(({ description }) => description);
  const ours = fingerprint(schema);

  const routes = new Hono<CallEnv>();

  routes.use(async ({ req, var: { call } }, next) => {
    assertStageRule(call, 'sync');
    if ((req.query('schema') ?? ours) !== ours)
      throw new Refusal(
        409,
        "The server's models have changed. Load the version that matches them.",
        'SCHEMA',
      );
    if (req.method !== 'POST') for (const name of models.keys()) await beforeRead(call, name);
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
  routes.get('/changes', async (c) => Response.json(await news(c.var.call, c.req.query())));
  routes.get('/log', async ({ req }) => {
    const { model, id, before, limit } = req.query();
    const instance = model === undefined ? undefined : { model, id: id ?? '' };
    const page = { before: wholeNumber('before', before), limit: wholeNumber('limit', limit) };
    return Response.json(await stored(stage.log({ instance, ...page })));
  });
  routes.post('/commit', async ({ req, var: { call } }) => {
    const body = await readBody(req.raw, limits.commit);
    return Response.json(await commit(call, body, clientOf(req.query())));
  });
  routes.post('/prune', async ({ req, var: { call } }) => {
    assertStageRule(call, 'prune');
    const { before } = await readBody(req.raw, limits.body);
    await stored(stage.prune({ before: requiredNumber('before', before) }));
    return Response.json(null);
  });
  return routes;
}

async function news(call: Call, query: Record<string, string>): Promise<News | 'lost' | 'pruned'> {
  const { stage, models } = call.service;
  const latest = await call.service.readCommitted(({ revision }) => revision);
  const from = requiredNumber('from', query.from);
  const to = wholeNumber('to', query.to) ?? latest;
  const client = clientOf(query);
  if (client.takesSteps && from > latest) return 'lost';
  if (from > to || to > latest) {
    const reason = `There is no span from revision ${from} to ${to}. The latest is ${latest}.`;
    throw new StageError('HISTORY', reason);
  }
  const found = await stored(newsFor(stage, client, from, to));
  if (typeof found === 'string') return client.takesSteps ? found : 'pruned';
  const steps = client.takesSteps ? found.steps.map(kit.packChanges) : undefined;
  if (steps && !hasReadHooks(call.service)) return { ...headOf(found), steps };
  const changes = await (from < to ? stored(stage.diff(from, to)) : NO_CHANGES);
  for (const name of models.keys()) await afterRead(call, name, () => itemsIn(changes, name));
  return { ...headOf(found), ...(steps ? { steps } : { changes }) };
}

/** A format or a limit that storage objects to is no fault of the client's request. */
function stored<T>(call: Promise<T>): Promise<T> {
  return call.catch((error: unknown) => {
    throw error instanceof StageError && error.code === 'HISTORY' ? error : fromStorage(error);
  });
}

function itemsIn({ added, updated, removed }: ChangeSet, name: string): JsonObject[] {
  const updates = updated.map((update) => ({ ...update, values: sideOf(update, 'newValue') }));
  return [added, updates, removed]
    .flat()
    .filter(({ model }) => model === name)
    .map(({ id, values }) => ({ id, ...values }));
}
