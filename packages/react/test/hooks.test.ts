import { describe, expect, test, vi } from 'vitest';
import { loadPage } from './page.js';
import { load, variants } from './variants.js';

describe.each(variants)('$name', async (variant) => {
  const { app, h, change, scene, Person, Task, Team } = await loadPage(variant);
  const { StrictMode, Suspense, useLayoutEffect } = app.React;

  test('with 10,000 rows mounted, editing one field renders one row', async () => {
    const { stage, show, element } = await scene();
    for (let n = 1; n < 10_000; n++) stage.add(new Task({ id: `t${n}`, title: `Task ${n}` }));
    const onRender = vi.fn();
    await show(h(app.List, { onRender }));
    expect(element.querySelectorAll('li')).toHaveLength(10_000);
    onRender.mockClear();
    await change(() => (stage.get(Task, 't5000').title = 'Edited'));
    expect(onRender.mock.calls).toEqual([['Edited']]);
    expect(element.querySelectorAll('li')[5000].textContent).toBe('Edited');
  });

  test('rows without a hook follow what they read, and the others are left alone', async () => {
    const { stage, show, text, ada, task } = await scene();
    const other = stage.add(new Task({ title: 'Ship' }));
    const onRender = vi.fn();
    await show(h(StrictMode, null, h(app.Filtered, { done: false, onRender })));
    onRender.mockClear();
    await change(() => (other.hours = 9));
    expect(onRender).not.toHaveBeenCalled();
    await change(() => (ada.name = 'Eve'));
    expect(text()).toBe('Plan by Eve;Ship by undefined;');
    expect(onRender).not.toHaveBeenCalledWith('Ship');
    await change(() => {
      other.title = 'Act';
      other.owner = ada;
      ada.name = 'Ida';
    });
    expect(text()).toBe('Act by Ida;Plan by Ida;');
    await change(() => task.toggle());
    expect(text()).toBe('Act by Ida;');
    await show(h(StrictMode, null, h(app.Filtered, { done: true, onRender })));
    expect(text()).toBe('Plan by Ida;');
  });

  test('a predicate follows props and refs', async () => {
    const { show, text, ada } = await scene();
    await show(h(app.Owned, { owner: 'Eve' }));
    expect(text()).toBe('');
    await change(() => (ada.name = 'Eve'));
    expect(text()).toBe('Plan');
    await show(h(app.Owned, { owner: 'Ada' }));
    expect(text()).toBe('');
  });

  test('an instance is followed through refs, inverses, methods and nested values', async () => {
    const { stage, show, text, ada, task, element } = await scene();
    await show(h(app.Card, { id: 't' }));
    const steps = [
      [() => (ada.team.name = 'Blue'), '#owner', 'Ada of Blue has Plan'],
      [() => (ada.team = new Team({ name: 'Green' })), '#method', 'Over to Green'],
      [
        () => stage.add(new Task({ title: 'Do', owner: ada })),
        '#owner',
        'Ada of Green has Plan,Do',
      ],
      [() => (ada.tasks[1].title = 'Go'), '#owner', 'Ada of Green has Plan,Go'],
      [() => task.helpers.push(new Person({ name: 'Bo' })), '#helpers', 'Bo'],
      [() => (task.helpers[0].name = 'Cy'), '#helpers', 'Cy'],
      [() => task.steps.push({ text: 'a' }), '#steps', 'a'],
      [() => (task.steps[0].text = 'b'), '#steps', 'b'],
      [() => (task.due = new Date(0)), '#due', '1970-01-01T00:00:00.000Z'],
      [() => task.due.setUTCHours(5), '#due', '1970-01-01T05:00:00.000Z'],
      [() => task.labels.add('x'), '#labels', 'x'],
      [() => task.notes.set('k', { text: 'n' }), '#notes', 'n'],
      [() => (task.notes.get('k').text = 'm'), '#notes', 'm'],
      [() => element.querySelector('button').click(), 'button', 'done'],
      [() => stage.remove(task), undefined, 'gone'],
      [() => stage.checkout(), '#owner', 'Ada of Red has Plan'],
    ];
    for (const [edit, selector, expected] of steps) {
      await change(edit);
      expect(text(selector)).toBe(expected);
    }
  });

  test('a view can be edited, and is taken for its instance', async () => {
    const { stage, show, ada, task } = await scene();
    Object.assign(task, { due: new Date(1), helpers: [ada] });
    const onRender = vi.fn();
    await show(h(app.Watched, { read: () => task, onRender }));
    const [view] = onRender.mock.lastCall;
    expect(view).toBeInstanceOf(Task);
    expect(view.constructor).toBe(Task);
    expect(app.unwrap(view.owner)).toBe(ada);
    expect(view.helpers.includes(ada) && view.helpers.includes(view.owner)).toBe(true);
    expect(view.owner.tasks.includes(view)).toBe(true);
    expect(new Date(view.due).getTime()).toBe(1);
    expect(stage.find(Task, { owner: view.owner })).toBe(task);
    await change(() => {
      view.steps.push({ text: 'a' });
      view.steps[0].text = 'b';
      view.labels.add('x');
      view.due.setTime(7);
      view.helpers.push(view.owner);
      stage.add(new Task({ id: 'u', title: 'Do', owner: view.owner, steps: view.steps }));
    });
    expect(task.toJSON()).toMatchObject({ labels: ['x'], helpers: ['ada', 'ada'] });
    expect(task.due.getTime()).toBe(7);
    expect(stage.get(Task, 'u').steps).toEqual([{ text: 'b' }]);
    expect(stage.get(Task, 'u').owner).toBe(ada);
    expect(() => (view.title = '')).toThrow('title');
    await change(() => stage.remove(view));
    expect(stage.has(task)).toBe(false);
  });

  test('useWatch renders only for new content, and keeps the parts that are the same', async () => {
    const { show, task, text } = await scene();
    const onRender = vi.fn();
    const read = () => ({ long: task.hours > 5, steps: task.steps });
    await show(h(app.Watched, { read, onRender }));
    await change(() => (task.hours = 2));
    expect(onRender).toHaveBeenCalledTimes(1);
    await change(() => (task.hours = 6));
    expect(onRender.mock.lastCall[0].steps).toBe(onRender.mock.calls[0][0].steps);
    await change(() => task.steps.push({ text: 'a' }));
    expect(text()).toBe('{"long":true,"steps":[{"text":"a"}]}');
  });

  test('a run of edits copies a list once, and a query of your own can be given', async () => {
    const { stage, show, text } = await scene();
    const query = stage.query(Task, { limit: 3, orderBy: { hours: 'desc' } });
    const read = vi.fn(() => stage.all(Task));
    const Top = () => {
      const hours = app.useQuery(query).map((task) => task.hours);
      return `${hours} of ${app.useWatch(() => query.total)}, ${app.useWatch(read).length}`;
    };
    await show(h(Top));
    read.mockClear();
    await change(() => {
      for (let hours = 2; hours <= 100; hours++) stage.add(new Task({ title: 'More', hours }));
    });
    expect(text()).toBe('100,99,98 of 100, 100');
    expect(read).toHaveBeenCalledTimes(2);
  });

  test('the page on screen stays live while a transition away from it waits', async () => {
    const { show, text, ada } = await scene();
    const never = new Promise(() => {});
    let leave: (done: boolean) => void;
    const Wait = () => {
      throw never;
    };
    const Page = () => {
      const [done, setDone] = app.React.useState(false);
      leave = setDone;
      return h(Suspense, null, h(app.Filtered, { done }), done && h(Wait));
    };
    await show(h(Page));
    await change(() => app.React.startTransition(() => leave(true)));
    for (const name of ['Eve', 'Ida']) {
      await change(() => (ada.name = name));
      expect(text()).toBe(`Plan by ${name};`);
    }
  });

  test('useStatus follows edits and commits', async () => {
    const { stage, show, task, text } = await scene();
    await show(h(app.Dirty));
    await change(() => task.toggle());
    expect(text()).toBe('true +0 ~1');
    await change(() => stage.commit());
    expect(text()).toBe('false +0 ~0');
  });

  test('a write between render and subscription is shown', async () => {
    const { stage, show, text, ada } = await scene();
    const Writer = () =>
      useLayoutEffect(() => {
        ada.team.name = 'Late';
        stage.add(new Task({ title: 'Do' }));
      }, []);
    const parts = [h(app.Card, { id: 't' }), h(app.Filtered, { done: false }), h(Writer)];
    await show(h('div', null, ...parts));
    expect(text('#owner')).toBe('Ada of Late has Plan');
    expect(text('li')).toBe('Do by undefined;');
  });

  test('discarded renders, dropped rows and unmounting leave no subscription', async () => {
    const { stage, show, unmount, text, task, ada } = await scene();
    const { prototype } = app.bindingKit.Reads;
    const { listen, stop } = prototype;
    const listening = new Set();
    vi.spyOn(prototype, 'listen').mockImplementation(function (listener) {
      listening.add(this);
      listen.call(this, listener);
    });
    vi.spyOn(prototype, 'stop').mockImplementation(function () {
      listening.delete(this);
      stop.call(this);
    });
    const where = vi.fn(() => true);
    const Rows = () => app.useQuery(Task, { where }).map((row) => row.owner?.name);
    const Never = () => {
      throw new Promise(() => {});
    };
    const parts = [h(app.Card, { id: 't' }), h(Rows), h(app.Editor, { task })];
    await show(h(Suspense, { fallback: 'wait' }, ...parts, h(Never)));
    expect([text(), listening.size]).toEqual(['wait', 0]);

    await show(h(StrictMode, null, ...parts));
    const mounted = listening.size;
    expect(mounted).toBeGreaterThan(0);
    for (let n = 0; n < 20; n++) {
      const extra = new Task({ title: 'Extra', owner: new Person({ name: `P${n}` }) });
      await change(() => stage.add(extra));
      await change(() => stage.remove(extra));
    }
    expect(listening.size).toBe(mounted);

    await unmount();
    where.mockClear();
    task.title = ada.name = 'After';
    expect([listening.size, where.mock.calls.length]).toEqual([0, 0]);
    vi.mocked(prototype.listen).mockRestore();
    vi.mocked(prototype.stop).mockRestore();
  });

  test('a page rendered on a server hydrates, and then follows its stage', async () => {
    const { stage, show, hydrate, text, ada } = await scene();
    const server = await load('server.js', variant);
    const page = ({ React, Card, Filtered, Editor }) =>
      React.createElement(
        'main',
        null,
        React.createElement(Card, { id: 't' }),
        React.createElement(Filtered, { done: false }),
        React.createElement(Editor),
      );
    const twin = await server.Stage.open(server.models);
    twin.apply({ added: stage.records(), updated: [], removed: [] });
    const html = server.renderToString(
      server.React.createElement(server.StageProvider, { stage: twin }, page(server)),
    );
    expect(html).toContain('Over to Red');
    ada.name = 'Eve';
    await stage.commit();
    const past = await stage.at(1);
    await hydrate(html, h(app.StageProvider, { stage: past }, page(app)));
    expect(text('li')).toBe('Plan by Ada;');
    await show(h(app.StageProvider, { stage }, page(app)));
    await past.close();
    expect(text('li')).toBe('Plan by Eve;');
    await change(() => (ada.name = 'Ida'));
    expect(text('li')).toBe('Plan by Ida;');
  });

  test('a hook that needs a stage says so', async () => {
    const server = await load('server.js', variant);
    const render = () => server.renderToString(server.React.createElement(server.Dirty));
    expect(render).toThrow('<StageProvider stage>');
    const early = server.React.createElement(server.StageProvider, { stage: Promise.resolve() });
    expect(() => server.renderToString(early)).toThrow('Await Stage.open');
  });
});
