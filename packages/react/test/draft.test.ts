import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { loadPage } from './page.js';
import { variants } from './variants.js';

describe.each(variants)('$name', async (variant) => {
  const { app, h, change, scene, Person, Task } = await loadPage(variant);

  async function editing(propsOf = ({ task }) => ({ task })) {
    const parts = await scene();
    const onRender = vi.fn();
    const open = (props) =>
      parts.show(h(app.React.StrictMode, null, h(app.Editor, { ...props, onRender })));
    await open(propsOf(parts));
    const draft = () => onRender.mock.lastCall[0];
    const save = async (options?) => {
      let saved: unknown;
      await change(() => (saved = draft().save(options)));
      return saved;
    };
    return { ...parts, open, draft, save };
  }

  test('holds text that is not valid yet, and stages nothing until it is saved', async () => {
    const { stage, task, type, input, text, draft, save } = await editing();
    const history = app.undoStack(stage);
    await type('hours', '-');
    await type('title', '');
    expect(input('hours').value).toBe('-');
    expect(input('hours').getAttribute('aria-invalid')).toBe('true');
    expect(Object.keys(draft().issues)).toEqual(['title', 'hours']);
    expect(text('output')).toContain(draft().issues.hours);
    expect(await save()).toBeUndefined();

    await type('hours', '2.50');
    await type('title', 'Replan');
    await type('due', '2030-01-02');
    await change(() => input('done').click());
    expect([input('hours').value, text('output'), stage.isDirty()]).toEqual(['2.50', '||', false]);
    expect(await save()).toBe(task);
    expect(task).toMatchObject({ title: 'Replan', hours: 2.5, done: true });
    expect(task.due).toEqual(new Date('2030-01-02T00:00Z'));
    expect([input('due').value, draft().isDirty]).toEqual(['2030-01-02', false]);
    await change(() => history.undo());
    expect([stage.isDirty(), input('title').value]).toEqual([false, 'Plan']);
  });

  test('saves only some fields, and keeps the other edits', async () => {
    const { task, type, input, draft, save } = await editing();
    await type('hours', '-');
    await type('title', 'Replan');
    expect(await save({ only: ['title'] })).toBe(task);
    expect([task.title, input('hours').value]).toEqual(['Replan', '-']);
    expect(await save({ only: ['hours'] })).toBeUndefined();
    expect(() => draft().save({ only: ['titel'] })).toThrow('no field "titel"');
  });

  test('takes a date that lacks a part for an issue, and not for an absent value', async () => {
    const { task, draft, save } = await editing();
    const due = () => draft().field('due', { type: 'date' });
    const target = (badInput) => ({ target: { value: '', type: 'date', validity: { badInput } } });
    await change(() => due().onBlur(target(true)));
    expect([draft().issues.due, draft().isDirty]).toEqual(['is incomplete', true]);
    expect(await save()).toBeUndefined();
    await change(() => due().onBlur(target(false)));
    expect(await save()).toBe(task);
  });

  test('edits JSON as text, and a time of day in the local zone', async () => {
    vi.stubEnv('TZ', 'Asia/Kolkata');
    onTestFinished(() => void vi.unstubAllEnvs());
    const { task, type, input, draft, save } = await editing();
    expect(input('extra').value).toBe('{"a":1}');
    await type('extra', '{"a":');
    expect([draft().issues.extra, await save()]).toEqual(['is not valid JSON', undefined]);
    await type('extra', '{"a": 2}');
    await type('start', '2030-01-02T09:00');
    await save();
    expect(task.toJSON()).toMatchObject({ extra: { a: 2 }, start: '2030-01-02T03:30:00.000Z' });
    expect(input('start').value).toBe('2030-01-02T09:00');
  });

  test('judges the rule across fields on the whole form', async () => {
    const { task, type, draft, save } = await editing();
    await change(() => (task.budget = 2));
    await type('hours', '8');
    expect(draft()).toMatchObject({ error: 'is over budget', isValid: false });
    await type('budget', '9');
    await save();
    expect(task).toMatchObject({ hours: 8, budget: 9 });
    await type('budget', '');
    await save();
    expect(task.budget).toBeNull();
  });

  test('makes a new instance, showing untouched issues only once a save has failed', async () => {
    const { stage, ada, type, input, draft, save } = await editing(({ ada }) => ({
      initial: { owner: ada },
    }));
    expect([input('owner').value, input('hours').value]).toEqual(['ada', '1']);
    expect(draft()).toMatchObject({ isValid: false, isDirty: false });
    expect(draft().issues.title).toBeUndefined();
    await save();
    expect(draft().issues.title).toBe('is required');
    await type('title', 'New');
    const made = await save();
    expect(stage.all(Task)[1]).toBe(made);
    expect(made.owner).toBe(ada);
    expect([input('title').value, draft().issues.title]).toEqual(['', undefined]);
  });

  test('refuses a missing ref, a taken value and a removed instance', async () => {
    const { stage, task, show, type, draft, save } = await editing();
    await type('owner', 'bo');
    expect(draft().issues.owner).toBe('is not a Person on the stage');
    await change(() => stage.add(new Person({ id: 'bo', name: 'Bo' })));
    await save();
    expect(task.owner.name).toBe('Bo');
    await type('title', 'Late');
    await change(() => stage.remove(task));
    expect([await save(), draft().error]).toEqual([undefined, 'This Task is not on the stage.']);

    let person: { set(name, value): void; issues: object };
    const PersonForm = () => {
      person = app.useDraft(stage.get(Person, 'bo'));
    };
    await show(h(PersonForm));
    await change(() => person.set('name', 'Ada'));
    expect({ ...person.issues }).toEqual({ name: 'is already taken' });
    await change(() => person.set('name', 'Bo'));
    expect({ ...person.issues }).toEqual({});
  });

  test("takes in others' edits, and overwrites none unless told to", async () => {
    const { task, type, input, draft, save } = await editing();
    for (const [onConflict, title] of [
      ['theirs', 'Not theirs'],
      ['ours', 'Mine'],
    ]) {
      await type('title', 'Mine');
      await change(() => Object.assign(task, { title: `Not ${onConflict}`, hours: 4 }));
      expect([input('title').value, input('hours').value]).toEqual(['Mine', '4']);
      expect([draft().conflicts, await save()]).toEqual([['title'], undefined]);
      await save({ onConflict });
      expect(task).toMatchObject({ title, hours: 4 });
    }
  });

  test('saves what was set in the same handler, and starts afresh for another instance', async () => {
    const { stage, task, open, type, input, draft } = await editing();
    const fork = vi.spyOn(stage, 'fork');
    await change(() => {
      const { set, save } = draft();
      set('labels', new Set(['x']));
      set('helpers', [new Person({ name: 'Bo' })]);
      save();
    });
    expect([[...task.labels], task.helpers[0].name]).toEqual([['x'], 'Bo']);
    await type('title', 'Half');
    await open({ task: stage.add(new Task({ title: 'Other' })) });
    expect(input('title').value).toBe('Other');
    expect(fork).not.toHaveBeenCalled();
  });
});
