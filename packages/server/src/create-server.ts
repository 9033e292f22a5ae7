import { backRepoKit, type Stage, StageError } from '@stagekit/core';
import { Hono, type MiddlewareHandler } from 'hono';
import { cors } from 'hono/cors';
import { checkAccess } from './guards/access.js';
import { assertLocal } from './guards/loopback.js';
import { checkHooks } from './hooks.js';
import { checkOptions, type ServerOptions } from './options.js';
import { problemResponse, Refusal } from './problems.js';
import { restRoutes } from './rest/routes.js';
import { type CallEnv, Service } from './service.js';
import { BranchAlerts } from './sync/branches/alerts.js';
import { Clients } from './sync/clients.js';
import { Feed } from './sync/feed.js';
import { syncRoutes } from './sync/routes.js';
import { Spans } from './sync/spans.js';
import { States } from './sync/state.js';
import { uploadRoutes } from './sync/uploads.js';
import { SYNC_PATH } from './wire/protocol.js';

type Handler = (request: Request, bindings?: unknown) => Promise<Response>;

/** A fetch handler. `fetch` is the same function, for hosts that take an object. */
export interface Server extends Handler {
  readonly fetch: Handler;
  /** Ends the event streams and refuses new requests. The stage stays open. */
  close(): void;
}

/** Serves a stage over REST and sync, as a fetch handler to mount in any app. */
export function createServer<Models>(
  stage: Stage<Models>,
  options: ServerOptions<NoInfer<Models>> = {},
): Server {
  if (typeof stage?.transaction !== 'function')
    throw new StageError('USAGE', 'A server takes a stage first. Did you await Stage.open?');
  backRepoKit.assertWhole(stage as Stage, 'A server');
  checkOptions(options as ServerOptions);
  const service = new Service(stage as Stage, options as ServerOptions);
  checkAccess(service);
  checkHooks(service);
  const { prefix, report } = service;
  const { auth, fallback } = options;
  const origins = options.cors?.origins ?? [];
  const spans = new Spans(service.stage);
  const clients = new Clients(service);
  const feed = new Feed(service, spans, clients);
  const states = new States(service);
  const alerts = new BranchAlerts();
  const app = new Hono<CallEnv>();
  let closed = false;

  app.onError((error) => problemResponse(error, report));
  app.use((c, next) => {
    if (!auth) assertLocal(c.req.raw, c.env, origins === '*' ? [] : origins);
    return next();
  });
  if (options.cors) app.use(`${prefix}/*`, crossOrigin(options.cors));
  app.use(`${prefix}/*`, async (c, next) => {
    if (closed) throw new Refusal(503, 'The server is closing. Try again.', 'BACK_REPO');
    // On Node a signal is made when it is first read, and misses a client that has left by then.
    if (c.req.method === 'GET') void c.req.raw.signal;
    c.set('call', await service.identify(c.req.raw));
    await next();
    c.res.headers.set('x-content-type-options', 'nosniff');
    if (!c.res.headers.has('cache-control'))
      c.res.headers.set('cache-control', 'private, no-cache');
  });
  app.route(prefix + SYNC_PATH, uploadRoutes());
  app.route(prefix + SYNC_PATH, syncRoutes(service, clients, feed, states, spans, alerts));
  app.route(prefix, restRoutes(service));
  app.all('*', ({ req }) => {
    if (fallback && !`${req.path}/`.startsWith(`${prefix}/`)) return fallback(req.raw);
    throw new Refusal(404, `There is nothing at ${req.path}. See ${prefix}/openapi.json.`);
  });

  const fetch: Handler = async (request, bindings) => {
    try {
      return await app.fetch(request, bindings as object);
    } catch (error) {
      // Hono passes on what is thrown and is not an Error.
      return problemResponse(error, report);
    }
  };
  const close = (): void => {
    closed = true;
    feed.close();
    alerts.close();
    states.close();
    spans.close();
  };
  return Object.assign(fetch, { fetch, close });
}

function crossOrigin({
  origins,
  credentials,
}: NonNullable<ServerOptions['cors']>): MiddlewareHandler {
  return cors({
    origin: origins === '*' ? origins : [...origins],
    credentials,
    exposeHeaders: ['etag', 'location'],
    maxAge: 600,
  });
}
