import { Stage } from '@stagekit/core';
import { createServer } from '@stagekit/server';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as served from './app/models.js';
import { loadPage } from './page.js';
import { variants } from './variants.js';

const OPEN = { '*': { read: 'auth', write: 'auth' } };

describe.each(variants)('$name', async (variant) => {
  const { app, h, change, sceneOn, Person, Task } = await loadPage(variant);
  const { Component, StrictMode, Suspense, startTransition, useState } = app.React;
  const waiting = (...children) => h(Suspense, { fallback: 'wait' }, ...children);

  class Boundary extends Component {
    state = { error: null };
    static getDerivedStateFromError = (error) => ({ error });
    render() {
      if (!this.state.error) return waiting(this.props.children);
      return h(
        'button',
        { onClick: () => this.setState({ error: null }) },
        this.state.error.message,
      );
    }
  }

  /** A page on a partial stage, whose requests wait while the network is paused. */
  async function scene(models: object = OPEN) {
    const server = await Stage.open(served);
    const [ada, bob] = ['Ada', 'Bob'].map((name) => new served.Person({ id: name, name }));
    server.add(new served.Task({ id: 'a', title: 'Act', owner: ada, hours: 0, budget: 0 }));
    server.add(new served.Task({ id: 'b', title: 'Build', owner: bob }));
    server.add(new served.Task({ id: 'c', title: 'Check', owner: ada, done: true }));
    await server.commit();
    const api = createServer(server, {
      auth: () => ({ id: 'Ada' }),
      access: { sync: 'readable', models },
    });
    const network = { paused: undefined, refuses: false };
    const fetch = async (url, init) => {
      await network.paused;
      if (!network.refuses) return api(new Request(url, init));
      return new Response('', { status: 503 });
    };
    const backRepo = app.http('http://localhost/api', { fetch, retryFor: 0 });
    const stage = await app.Stage.open(app.models, { backRepo, partial: true });
    onTestFinished(async () => {
      vi.useRealTimers();
      await stage.close();
      await api.close();
    });
    const page = sceneOn(stage);
    const held = new Set();
    stage.on('add', ({ instance }) => held.add(instance.id));
    stage.on('remove', ({ instance }) => held.delete(instance.id));
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const pass = (ms = 1) => change(() => vi.advanceTimersByTimeAsync(ms));
    const until = async (read, expected) => {
      for (let turn = 0; turn < 200 && read() !== expected; turn++) await pass();
      expect(read()).toBe(expected);
    };
    return {
      ...{ ...page, server, network, pass },
      loads: vi.spyOn(stage, 'load'),
      shows: (text) => until(page.text, text),
      holds: (ids) => until(() => [...held].sort().join(), ids),
      pause() {
        let resume: () => void;
        network.paused = new Promise<void>((resolve) => (resume = resolve));
        return resume;
      },
      async commit(edit) {
        edit();
        await server.commit();
        await change(() => stage.pull());
      },
    };
  }

  test('equal loads suspend, are shared, follow commits, and go with the last component', async () => {
    const { server, show, shows, holds, pass, pause, commit, loads } = await scene();
    const lists = (count) =>
      h(
        StrictMode,
        null,
        waiting(Array.from({ length: count }, (_, key) => h(app.Loaded, { key }))),
      );
    const resume = pause();
    await show(lists(2));
    await shows('wait');
    resume();
    await shows('Act by Ada;Build by Bob;'.repeat(2));
    await show(lists(1));
    await pass(60_000);
    await commit(() => (server.get(served.Person, 'Bob').name = 'Rob'));
    await commit(() => server.get(served.Task, 'c').toggle());
    await shows('Act by Ada;Build by Rob;Check by Ada;');
    expect(loads).toHaveBeenCalledTimes(1);
    await show(lists(0));
    await holds('');
  });

  test('options are compared by content, and what differs is not taken for the same', async () => {
    const { show, shows, loads } = await scene();
    const Count = ({ where }) => app.useLoad(Task, { where: where() }).length;
    const wheres = [
      () => ({ owner: Person.ref('Ada') }),
      () => ({ owner: Person.ref('Bob') }),
      () => ({ due: { lt: new Date(0) } }),
      () => ({ labels: { eq: new Set() } }),
      () => ({ labels: { eq: new Set(['x']) } }),
    ];
    for (const _ of [1, 2])
      await show(waiting(wheres.map((where, key) => h(Count, { key, where }))));
    await shows('21030');
    expect(loads).toHaveBeenCalledTimes(wheres.length);
  });

  test('an id is followed before its instance exists, and after it is gone', async () => {
    const { server, show, shows, holds, commit } = await scene();
    await show(waiting(h(app.LoadedOne, { id: 'new' })));
    await shows('none');
    const task = new served.Task({ id: 'new', title: 'New', owner: served.Person.ref('Bob') });
    await commit(() => server.add(task));
    await shows('New by Bob');
    await commit(() => server.remove(task));
    await shows('none');
    await show(waiting(h(app.LoadedOne, { id: 'a' })));
    await shows('Act by Ada');
    await show(waiting(h(app.LoadedOne, { id: undefined })));
    await holds('');
  });

  test('a transition keeps the old rows, and one that is overtaken leaves nothing', async () => {
    const { show, shows, holds, pass, pause } = await scene();
    let setId: (id: string) => void;
    const Page = () => {
      const [id, set] = useState('a');
      setId = set;
      return h(app.LoadedOne, { id });
    };
    await show(waiting(h(Page)));
    await shows('Act by Ada');
    const resume = pause();
    for (const id of ['b', 'c']) await change(() => startTransition(() => setId(id)));
    await pass(6000);
    await shows('Act by Ada');
    resume();
    await shows('Check by Ada');
    await holds('Ada,Bob,b,c');
    await pass(6000);
    await holds('Ada,c');
  });

  test('a load waits for a slow one that follows it in the same component', async () => {
    const { show, shows, holds, pass, pause, loads } = await scene();
    let resume: (() => void) | undefined;
    const Both = () => {
      const first = app.useLoad(Task, 'a');
      resume ??= pause();
      return first.owner.id + app.useLoad(Task, 'b').title;
    };
    await show(waiting(h(Both)));
    await holds('a');
    await pass(20_000);
    resume();
    await shows('AdaBuild');
    expect(loads).toHaveBeenCalledTimes(2);
  });

  test('a failure reaches the error boundary once, and rendering again tries again', async () => {
    const { show, shows, text, pass, network, element, loads } = await scene();
    const logged = vi.mocked(console.error).mockImplementation(() => {});
    network.refuses = true;
    await show(h(StrictMode, null, h(Boundary, null, h(app.LoadedOne, { id: 'a' }))));
    for (const _ of [1, 2, 3]) await pass(1000);
    expect(text('button')).toMatch(/503/);
    expect(loads).toHaveBeenCalledTimes(1);
    network.refuses = false;
    await change(() => element.querySelector('button').click());
    await shows('Act by Ada');

    for (const [message, use] of [
      [/load\(/, () => app.useLoad(Task, 'b').owner.name],
      [/cannot hold a function/, () => app.useLoad(Task, { where: () => true })],
      [/an id or options/, () => app.useLoad(Task)],
      [/limit/, () => app.useLoad(Task, 'a', { limit: 1 })],
      [/undefined/, () => app.useLoad(Task, { where: { title: undefined } })],
    ]) {
      await show(h(Boundary, { key: String(message) }, h(use)));
      for (const _ of [1, 2, 3]) await pass(1000);
      expect(text('button')).toMatch(message);
    }
    logged.mockClear();
  });

  test('while an include is on its way a view suspends, and a hook keeps its result', async () => {
    const { stage, show, shows, pause } = await scene();
    const read = () => `${stage.get(Task, 'a').owner.name}:`;
    const Owner = () => app.useWatch(read);
    const list = waiting(h(app.LoadedOne, { id: 'a' }));
    await show(h('p', null, h('b', null, list)));
    await shows('Act by Ada');
    await show(h('p', null, h('b', null, list), h(Owner)));
    const resume = pause();
    await change(() => (stage.get(Task, 'a').owner = Person.ref('Bob')));
    await shows('waitAda:');
    resume();
    await shows('Act by BobBob:');
  });

  test('a form saves beside refs and unique values that are not loaded', async () => {
    const { stage, server, show, shows } = await scene();
    const drafts = [];
    const Forms = () => {
      drafts[0] = app.useDraft(app.useInstance(app.useLoad(Task, 'a')));
      drafts[1] = app.useDraft(Person);
      return drafts.map(({ isValid }) => isValid).join();
    };
    await show(waiting(h(Forms)));
    await shows('true,false');
    await change(() => drafts[0].set('owner', 'Bob'));
    await change(() => drafts[1].set('name', 'Eve'));
    await shows('true,true');
    await change(() => drafts.map((draft) => draft.save()));
    await change(() => stage.commit());
    expect(server.get(served.Task, 'a').owner.name).toBe('Bob');
    await change(() => drafts[1].set('name', 'Eve'));
    await change(() => drafts[1].set('name', 'Ada'));
    await change(() => drafts[1].save());
    await change(() => expect(stage.commit()).rejects.toMatchObject({ code: 'INTEGRITY' }));
  });

  test('views and forms leave hidden fields and unreadable refs as they are', async () => {
    const { stage, server, show, shows } = await scene({
      Person: { read: { where: ({ user }) => ({ id: user.id }) }, write: 'auth', hidden: ['name'] },
      Task: { read: 'auth', write: 'auth', hidden: ['hours'] },
    });
    let draft: { set(name, value): void; save(): unknown };
    const Form = ({ id, model }) => {
      const instance = app.useLoad(model, id, { include: model === Task ? ['owner'] : [] });
      draft = app.useDraft(instance);
      const { values, isValid } = draft;
      const owner = app.useInstance(instance.owner);
      return `${instance.hours} ${values.hours} ${owner?.id} ${owner?.name} ${isValid}`;
    };
    for (const [id, owner] of [
      ['a', 'Ada'],
      ['b', 'Bob'],
    ]) {
      await show(waiting(h(Form, { id, model: Task })));
      await shows(`undefined undefined ${owner} undefined true`);
      await change(() => draft.set('title', 'Edited'));
      await change(() => draft.save());
      await change(() => stage.commit());
      expect(server.get(served.Task, id)).toMatchObject({ title: 'Edited', owner: { id: owner } });
    }
    await show(waiting(h(Form, { id: 'Ada', model: Person })));
    await shows('undefined undefined undefined undefined true');
    expect(server.query(served.Task).pluck('hours')).toEqual([0, 1, 1]);
  });

  test('a view follows a ref as the right to read it comes and goes', async () => {
    const { server, show, shows, commit } = await scene({
      ...OPEN,
      Person: { read: { where: () => ({ 'tasks.*.done': true }) } },
    });
    await show(waiting(h(app.LoadedOne, { id: 'b' })));
    await shows('Build by undefined');
    const task = server.get(served.Task, 'c');
    await commit(() => (task.owner = server.get(served.Person, 'Bob')));
    await shows('Build by Bob');
    await commit(() => task.toggle());
    await shows('Build by undefined');
  });

  test('a whole stage serves the same components', async () => {
    const stage = await app.Stage.open(app.models);
    const task = stage.add(new Task({ title: 'Plan' }));
    const { show, text } = sceneOn(stage);
    await show(waiting(h(app.Loaded)));
    await change(() => (task.owner = new Person({ name: 'Ada' })));
    expect(text()).toBe('Plan by Ada;');
  });
});
