import { expect, onTestFinished, vi } from 'vitest';
import { load, testTool } from './variants.js';

/** The test app in a simulated page. Each `scene` fails its test if React logs an error. */
export async function loadPage(variant) {
  const { window } = new (testTool('jsdom').JSDOM)();
  const { document, navigator } = window;
  const globals = { window, document, navigator, IS_REACT_ACT_ENVIRONMENT: true };
  for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value);
  const app = await load('index.js', variant);
  const { createElement: h } = app.React;
  const act = app.React.act ?? app.React.unstable_act;
  const change = (edit) => act(async () => void (await edit()));

  async function scene() {
    const { Person, Task, Team } = app.models;
    const stage = await app.Stage.open(app.models);
    const ada = new Person({ id: 'ada', name: 'Ada', team: new Team({ name: 'Red' }) });
    const task = stage.add(new Task({ id: 't', title: 'Plan', owner: ada }));
    await stage.commit();
    return { ada, task, ...sceneOn(stage) };
  }

  function sceneOn(stage) {
    const element = document.body.appendChild(document.createElement('div'));
    const logged = vi.spyOn(console, 'error');
    let root: { render(tree): void; unmount(): void } | undefined;
    const provide = (tree) => h(app.StageProvider, { stage }, tree);
    const unmount = () => change(() => root?.unmount());
    onTestFinished(async () => {
      await unmount();
      element.remove();
      const { calls } = logged.mock;
      logged.mockRestore();
      expect(calls).toEqual([]);
    });
    const input = (name) => element.querySelector(`[name=${name}]`);
    return {
      ...{ stage, element, unmount, input },
      text: (selector?) => (selector ? element.querySelector(selector) : element).textContent,
      show: (tree) =>
        change(() => {
          root ??= app.createRoot(element);
          root.render(provide(tree));
        }),
      hydrate: (html, tree) =>
        change(() => {
          element.innerHTML = html;
          root = app.hydrateRoot(element, provide(tree), { onRecoverableError: console.error });
        }),
      type: (name, text) =>
        change(() => {
          Reflect.set(window.HTMLInputElement.prototype, 'value', text, input(name));
          input(name).dispatchEvent(new window.Event('input', { bubbles: true }));
        }),
    };
  }
  return { app, h, change, scene, sceneOn, ...app.models };
}
