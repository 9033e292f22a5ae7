import { model, Stage, t } from '@stagekit/core';
import { serve } from '@stagekit/server';
import { http } from '@stagekit/server/http';
import { onTestFinished } from 'vitest';

export class Note extends model(
  'Note',
  {
    title: t.string({ minLength: 1 }),
    slug: t.string().unique().optional(),
    stars: t.int({ min: 0 }).default(0),
    state: t.enum(['open', 'done']).default('open'),
    due: t.date().optional(),
    tags: t.array(t.string()).default([]),
    extra: t.json().optional(),
    owner: t.string().default(''),
    secret: t.string().default(''),
  },
  { timestamps: true },
) {}

export class Reply extends model('Reply', {
  note: t.ref(() => Note, { onDelete: 'cascade' }),
  owner: t.string().default(''),
}) {}

export class Pin extends model('Pin', { note: t.ref(() => Note) }) {}

export const models = { Note, Reply, Pin };

export async function open(options = {}) {
  const stage = await Stage.open(models, options);
  onTestFinished(() => stage.close());
  return stage;
}

export async function listen(stage, options = {}) {
  const server = await serve(stage, { port: 0, ...options });
  onTestFinished(() => server.close());
  return server;
}

/** A server on a free port whose stage has committed these instances. */
export async function start(options = {}, ...instances) {
  const stage = await open();
  for (const instance of instances) stage.add(instance);
  await stage.commit();
  const server = await listen(stage, options);
  const send = async (method, path, body?, headers = {}) => {
    const response = await fetch(`${server.url}/api${path}`, {
      method,
      headers: { 'content-type': 'application/json', ...headers },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
    const text = await response.text();
    return { status: response.status, headers: response.headers, body: text && JSON.parse(text) };
  };
  const connect = ({ live = false, ...rest } = {}) =>
    open({ backRepo: http(server.url, rest), live });
  return { stage, server, send, connect };
}

export const note = (id, values = {}) => new Note({ id, title: id, ...values });
export const as = (name) => (name === 'guest' ? {} : { authorization: `Bearer ${name}` });
