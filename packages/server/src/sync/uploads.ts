import { Hono } from 'hono';
import { assertStageRule } from '../guards/access.js';
import { bytesRead } from '../guards/body.js';
import type { CallEnv } from '../service.js';
import { type Received, UPLOAD } from '../wire/upload.js';

/** Tells a client how much of its body has arrived, which `fetch` does not. */
export function uploadRoutes(): Hono<CallEnv> {
  const underWay = new Map<string, Request>();
  const routes = new Hono<CallEnv>();
  routes.get(`/${UPLOAD}`, ({ req, var: { call } }) => {
    assertStageRule(call, 'sync');
    const request = underWay.get(req.query(UPLOAD) ?? '');
    return Response.json((request ? bytesRead(request) : null) satisfies Received);
  });
  routes.post('*', async ({ req }, next) => {
    const name = req.query(UPLOAD);
    if (!name) return next();
    underWay.set(name, req.raw);
    await next().finally(() => underWay.delete(name));
  });
  return routes;
}
