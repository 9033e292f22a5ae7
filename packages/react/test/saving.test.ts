import { Stage } from '@stagekit/core';
import { createServer } from '@stagekit/server';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as served from './app/models.js';
import { loadPage } from './page.js';
import { variants } from './variants.js';

describe.each(variants)('$name', async (variant) => {
  const { app, h, change, scene, sceneOn, Task } = await loadPage(variant);

  test('useSaving follows an edit through an outage, a refusal, a retry and a dismissal', async () => {
    const server = await Stage.open(served);
    server.add(new served.Task({ id: 't', title: 'Plan' }));
    await server.commit();
    const world = { isDown: false, allows: false };
    const api = createServer(server, {
      auth: () => ({ id: 'ada' }),
      access: { sync: 'readable', models: { '*': { read: 'auth', write: () => world.allows } } },
    });
    const fetch = async (url, init) =>
      world.isDown ? new Response('', { status: 503 }) : api(new Request(url, init));
    const backRepo = app.http('http://localhost/api', { fetch, retryFor: 0 });
    const stage = await app.Stage.open(app.models, { backRepo });
    const saving = app.autoCommit(stage, { delay: 60_000 });
    onTestFinished(async () => {
      await stage.close();
      await api.close();
    });
    const { show, text } = sceneOn(stage);
    const onRender = vi.fn();
    const latest = () => onRender.mock.lastCall[0];
    const flush = () => change(() => Promise.allSettled([saving.flush()]));
    await show(h(app.React.StrictMode, null, h(app.Saved, { saving, onRender })));
    expect(text()).toBe('saved');

    await change(() => (stage.get(Task, 't').title = 'Ship'));
    expect(text()).toBe('saving');
    world.isDown = true;
    await flush();
    expect([text(), latest().error.code]).toEqual(['waiting', 'BACK_REPO']);
    world.isDown = false;
    await flush();
    expect([text(), latest().error]).toEqual(['saved ACCESS', undefined]);

    world.allows = true;
    await change(() => latest().refused[0].retry());
    await flush();
    expect([text(), server.get(served.Task, 't').title]).toEqual(['saved', 'Ship']);

    world.allows = false;
    await change(() => (stage.get(Task, 't').done = true));
    await flush();
    expect(text()).toBe('saved ACCESS');
    await change(() => latest().refused[0].dismiss());
    expect(text()).toBe('saved');
  });

  test('useSaving keeps its result until that changes, and follows the latest argument', async () => {
    const [first, second] = [await scene(), await scene()];
    const [one, other] = [first, second].map(({ stage }) => {
      onTestFinished(() => stage.close());
      return app.autoCommit(stage, { delay: 60_000 });
    });
    const onRender = vi.fn();
    await first.show(h(app.Saved, { saving: one, onRender }));
    await first.show(h(app.Saved, { saving: one, onRender }));
    expect(onRender.mock.calls[1][0]).toBe(onRender.mock.calls[0][0]);

    await first.show(h(app.Saved, { saving: other, onRender }));
    onRender.mockClear();
    await change(() => first.task.toggle());
    expect(onRender).not.toHaveBeenCalled();
    await change(() => second.task.toggle());
    expect(first.text()).toBe('saving');
    expect(() => app.useSaving(first.stage)).toThrow('useSaving takes what autoCommit');
  });
});
