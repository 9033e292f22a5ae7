import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { loadPage } from './page.js';
import { variants } from './variants.js';

describe.each(variants.filter(({ compiled }) => !compiled))('$name', async (variant) => {
  const { app, h, change, scene } = await loadPage(variant);
  const { t } = app;
  const fields = {
    title: t.string({ minLength: 1 }).default('Plan'),
    body: t.string().default('one\n\ntwo\n\nthree').merge('parts'),
    seats: t.int().default(0).merge('sum'),
    due: t.day().optional(),
  };
  class Page extends app.model('Page', fields, { check: ({ seats }) => seats <= 10 }) {}

  /** Two people, each with a live stage and a form on the same page. */
  async function people() {
    const parts = await scene();
    const backRepo = app.memory();
    const drafts = {};
    function Editor({ who, page }) {
      const draft = app.useDraft(page);
      drafts[who] = draft;
      return h('input', { ...draft.field('due', { type: 'date' }), name: who });
    }
    const join = async (who) => {
      const stage = await app.Stage.open({ Page }, { backRepo, live: true });
      onTestFinished(() => stage.close());
      const page = stage.get(Page, 'p') ?? stage.add(new Page({ id: 'p', due: '2026-12-21' }));
      await stage.commit();
      return {
        page,
        stage,
        tree: h(app.StageProvider, { stage, key: who }, h(Editor, { who, page })),
        draft: () => drafts[who],
        set: (name, value) => change(() => drafts[who].set(name, value)),
        save: (options?) =>
          change(async () => {
            if (drafts[who].save(options)) await stage.commit();
            for (const one of both) await one.stage.pull();
          }),
      };
    };
    const both = [await join('ann'), await join('bob')];
    await parts.show(both.map(({ tree }) => tree));
    return { ...parts, ann: both[0], bob: both[1] };
  }

  test('two people who edit different paragraphs both keep their text', async () => {
    const { ann, bob } = await people();
    await ann.set('body', 'ONE\n\ntwo\n\nthree');
    await bob.set('body', 'one\n\ntwo\n\nTHREE');
    await ann.save();
    expect(bob.draft()).toMatchObject({ conflicts: [], values: { body: 'one\n\ntwo\n\nTHREE' } });
    await bob.save();
    for (const { page } of [ann, bob]) expect(page.body).toBe('ONE\n\ntwo\n\nTHREE');
  });

  test.each([
    ['ours', 'ONE\n\nbob\n\nTHREE'],
    ['theirs', 'ONE\n\nann\n\nTHREE'],
  ])('an overlap shows both versions, and stops a save until %s is chosen', async (side, body) => {
    const { ann, bob } = await people();
    const [base, ours, theirs] = [ann.page.body, 'one\n\nbob\n\nTHREE', 'ONE\n\nann\n\nthree'];
    await ann.set('body', theirs);
    await bob.set('body', ours);
    await ann.save();
    expect(bob.draft().versions).toEqual({ body: { base, ours, theirs, paths: ['body'] } });
    expect(bob.draft().refusal).toBeUndefined();
    const onRefusal = vi.fn();
    await bob.save({ onRefusal });
    expect(bob.draft().refusal).toMatchObject({ reason: 'conflict', fields: ['body'] });
    expect(onRefusal.mock.calls).toEqual([[bob.draft().refusal]]);
    expect(bob.page.body).toBe(theirs);

    await change(() => bob.draft().resolve('body', side));
    expect(bob.draft()).toMatchObject({ conflicts: [], refusal: undefined, values: { body } });
    await bob.save();
    expect(ann.page.body).toBe(body);
  });

  test("a sum counts both, unless that breaks the model's check", async () => {
    const { ann, bob } = await people();
    for (const seats of [2, 9]) {
      for (const one of [ann, bob]) await one.set('seats', seats);
      for (const one of [ann, bob]) await one.save();
      expect(ann.page.seats).toBe(seats === 2 ? 4 : 9);
    }
    expect(bob.draft().refusal).toMatchObject({ reason: 'conflict', fields: ['seats'] });
  });

  test('a save says which fields are invalid', async () => {
    const { ann } = await people();
    await ann.set('title', '');
    await ann.save();
    expect(ann.draft().refusal).toMatchObject({ reason: 'invalid', fields: ['title'] });
  });

  test.each(['Pacific/Kiritimati', 'Pacific/Pago_Pago'])(
    'a day is the same in %s',
    async (zone) => {
      vi.stubEnv('TZ', zone);
      onTestFinished(() => void vi.unstubAllEnvs());
      const { ann, input, type } = await people();
      expect(input('ann').value).toBe('2026-12-21');
      await type('ann', '2027-01-01');
      await ann.save();
      expect([ann.page.due, input('bob').value]).toEqual(['2027-01-01', '2027-01-01']);
      await type('ann', '');
      await ann.save();
      expect(ann.page.due).toBeNull();
    },
  );
});
