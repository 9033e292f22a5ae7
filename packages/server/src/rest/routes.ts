import {
  type InstanceKey,
  type JsonObject,
  type Stage,
  StageError,
  ValidationError,
} from '@stagekit/core';
import { type Context, Hono } from 'hono';
import { assertWritable, Permit } from '../guards/access.js';
import { readBody } from '../guards/body.js';
import type { Action } from '../guards/rules.js';
import { Sight } from '../guards/sight.js';
import { withheld } from '../guards/withholding.js';
import { afterRead, beforeRead } from '../hooks.js';
import { problemResponse, Refusal } from '../problems.js';
import { type CallEnv, type Service, valuesOf } from '../service.js';
import { write } from '../write.js';
import { create, notFound, put, remove, update } from './edits.js';
import { list } from './list.js';
import { openApi } from './openapi.js';
import {
  assertListMatch,
  assertMatch,
  assertNoDateCondition,
  etagOf,
  matches,
} from './preconditions.js';
import { assertNoQuery, single } from './request.js';

type Edit = (draft: Stage) => Promise<InstanceKey | undefined>;

/** A path cannot hold the ids `.` and `..`, so an instance is also at `/<Model>/?id=<id>`. */
const INSTANCE = ['/:model/:id', '/:model/'];

/** The routes at `/<Model>` and `/<Model>/<id>`, and their OpenAPI document. */
export function restRoutes(service: Service): Hono<CallEnv> {
  const routes = new Hono<CallEnv>();
  const bodyOf = (c: Context): Promise<JsonObject> => readBody(c.req.raw, service.limits.body);

  routes.get('/openapi.json', (c) => Response.json(openApi(c.var.call)));
  routes.get('/:model', async (c) => Response.json(await list(permitFor(c, 'read'))));
  routes.on('GET', INSTANCE, (c) => {
    const permit = permitFor(c, 'read');
    return get(permit, keyIn(c, permit).id);
  });
  routes.post('/:model', async (c) => {
    const permit = permitFor(c, 'create');
    assertNoQuery(permit);
    assertListMatch(c.req.raw);
    const body = await bodyOf(c);
    const values = await save(permit, undefined, async (draft) => create(permit, draft, body));
    return respond(permit, values, 201);
  });
  routes.on('PATCH', INSTANCE, async (c) => {
    const permit = permitFor(c, 'update');
    const [key, body] = [keyIn(c, permit), await bodyOf(c)];
    const values = await save(permit, key.id, async (draft) => {
      await update(permit, draft, key.id, body);
      return key;
    });
    return respond(permit, values, 200);
  });
  routes.on('PUT', INSTANCE, async (c) => {
    const permit = permitFor(c, 'update', 'create');
    const [key, body] = [keyIn(c, permit), await bodyOf(c)];
    let status = 200;
    const values = await save(permit, key.id, async (draft) => {
      status = (await put(permit, draft, key.id, body)) === 'created' ? 201 : 200;
      return key;
    });
    return respond(permit, values, status);
  });
  routes.on('DELETE', INSTANCE, async (c) => {
    const permit = permitFor(c, 'delete');
    const { id } = keyIn(c, permit);
    await save(permit, id, (draft) => remove(permit, draft, id));
    return new Response(null, { status: 204 });
  });
  routes.all('/:model', (c) => notAllowed(c, 'GET, HEAD, POST'));
  routes.all('/:model/:id', (c) => notAllowed(c, 'GET, HEAD, PATCH, PUT, DELETE'));
  return routes;
}

/** A caller whom no instance could satisfy is turned away before anything is read. */
function permitFor(c: Context<CallEnv>, action: Action, otherwise = action): Permit {
  const { call } = c.var;
  const permit = new Permit(call, call.service.model(c.req.param('model') ?? ''));
  if (action !== 'read') assertWritable(call);
  if (!permit.couldAllow(action) && !permit.couldAllow(otherwise)) throw permit.denial(action);
  if (action !== 'read') assertNoDateCondition(call.request);
  return permit;
}

function keyIn({ req }: Context<CallEnv>, permit: Permit): InstanceKey {
  const inPath = req.param('id');
  const id = inPath ?? single(new URL(req.url).searchParams, 'id');
  if (id === undefined) throw new Refusal(404, `There is nothing at ${req.path}. Add an id.`);
  assertNoQuery(permit, inPath === undefined ? ['id'] : []);
  return { model: permit.model.name, id };
}

async function get(permit: Permit, id: string): Promise<Response> {
  const { call, model } = permit;
  await beforeRead(call, model.name, id);
  const visible = await call.service.readCommitted((view) => {
    const instance = view.get(model.modelClass, id);
    const values = instance && valuesOf(instance);
    if (!values || !permit.mayRead(view, values)) throw notFound(permit, id);
    return permit.visible(values);
  });
  await afterRead(call, model.name, () => [visible], id);
  const headers = { etag: await etagOf(visible) };
  assertMatch(call.request, headers.etag);
  if (!matches(call.request.headers.get('if-none-match'), headers.etag))
    return Response.json(visible, { headers });
  return new Response(null, { status: 304, headers });
}

async function save(
  permit: Permit,
  id: string | undefined,
  edit: Edit,
): Promise<JsonObject | null> {
  const { call, model } = permit;
  const message = `${call.request.method} ${model.name}`;
  const own = id === undefined ? [] : [{ model: model.name, id }];
  try {
    return (await write(call, edit, { message })).values;
  } catch (error) {
    // A create cascades to nothing, so the only instance that can be invalid is its own.
    const isOwn = id === undefined && error instanceof ValidationError;
    const sight = new Sight(call);
    throw isOwn || sight.isAll ? error : withheld(sight, error, own);
  }
}

/** A write is no way around the read rule or the read hooks: a caller they refuse gets only the id. */
async function respond(
  permit: Permit,
  values: JsonObject | null,
  status: number,
): Promise<Response> {
  if (!values) return new Response(null, { status: 204 });
  const { call, model } = permit;
  const id = values.id as string;
  const headers = new Headers();
  if (status === 201)
    headers.set(
      'location',
      `${call.service.prefix}/${[model.name, id].map(encodeURIComponent).join('/')}`,
    );
  const visible = permit.visible(values);
  try {
    if (!permit.mayRead(call.service.stage, values)) throw permit.denial('read');
    await beforeRead(call, model.name, id);
    await afterRead(call, model.name, () => [visible], id);
  } catch (error) {
    if (!(error instanceof StageError)) call.service.report(error);
    return Response.json({ id }, { status, headers });
  }
  headers.set('etag', await etagOf(visible));
  return Response.json(visible, { status, headers });
}

function notAllowed(c: Context<CallEnv>, methods: string): Response {
  const { service } = c.var.call;
  service.model(c.req.param('model') ?? '');
  const refusal = new Refusal(405, `${c.req.method} is not allowed here. Use ${methods}.`);
  const response = problemResponse(refusal, service.report);
  response.headers.set('allow', methods);
  return response;
}
