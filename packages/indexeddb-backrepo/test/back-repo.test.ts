import { expect, test } from 'vitest';
import { origin, twoTabs } from './tabs.js';

async function openTabs(): ReturnType<typeof twoTabs> {
  const tabs = await twoTabs();
  await Promise.all(tabs.map((tab) => tab.evaluate(() => app.open())));
  await tabs[0].evaluate(async () => {
    app.held.stage.add(new app.Note({ id: 'a', text: 'Milk' }));
    await app.held.stage.commit();
  });
  await tabs[1].waitForFunction(() => app.held.stage.count(app.Note) === 1);
  return tabs;
}

function commitAnother(): Promise<string> {
  app.held.stage.add(new app.Note({ id: 'b', text: 'Tea' }));
  return app.failure(() => app.held.stage.commit());
}

test('two tabs stay in step with no network, lose no update, and outlast a reload', async () => {
  const tabs = await openTabs();
  await tabs[0].context().setOffline(true);
  const vote = async () => {
    for (let round = 0; round < 25; round++) {
      await app.held.stage.transaction((draft) => {
        for (const note of draft.all(app.Note)) note.votes++;
      });
    }
  };
  await Promise.all(tabs.map((tab) => tab.evaluate(vote)));
  for (const tab of tabs)
    await tab.waitForFunction(() => app.held.stage.get(app.Note, 'a')?.votes === 50);
  await tabs[0].context().setOffline(false);
  await tabs[0].reload();
  const found = await tabs[0].evaluate(async () => {
    await app.open();
    return [
      app.held.stage.get(app.Note, 'a')?.votes,
      (await app.held.stage.at(11)).get(app.Note, 'a')?.votes,
    ];
  });
  expect(found).toEqual([50, 10]);
});

test("an instance's commits are found across a long log", async () => {
  const [tab] = await openTabs();
  const revisions = await tab.evaluate(async () => {
    const backRepo = app.indexedDb('notes');
    const stage = await app.Stage.open({ Note: app.Note }, { backRepo });
    const other = stage.add(new app.Note({ text: 'Tea' }));
    for (let revision = 2; revision <= 210; revision++) {
      ([10, 110, 111].includes(revision) ? (stage.get(app.Note, 'a') ?? other) : other).votes++;
      await stage.commit();
    }
    const commits = await backRepo.history?.log({ instance: { model: 'Note', id: 'a' } });
    return commits?.map(({ revision }) => revision);
  });
  expect(revisions).toEqual([111, 110, 10, 1]);
});

test('stages that are given one object follow each other, and close apart', async () => {
  const [tab] = await twoTabs();
  const found = await tab.evaluate(async () => {
    const options = { backRepo: app.indexedDb('notes'), live: true };
    const open = () => app.Stage.open({ Note: app.Note }, options);
    const [first, second] = await Promise.all([open(), open()]);
    app.held.stage = second;
    first.add(new app.Note({ text: 'Milk' }));
    await first.commit();
    await first.close();
    return app.failure(() => app.Stage.open({ Tag: app.model('Tag', {}) }, options));
  });
  expect(found).toMatch(/^SCHEMA: .* is open in a stage with other models/);
  await tab.waitForFunction(() => app.held.stage.count(app.Note) === 1);
  expect(await tab.evaluate(commitAnother)).toBe('It did not fail.');
});

test('a tab on earlier models is told to reload, and keeps its edits', async () => {
  const [old, next] = await openTabs();
  await next.evaluate(async () => {
    const { model, t } = app;
    const Note = model('Note', {
      done: t.boolean().default(false),
      text: t.string(),
      votes: t.int().default(0),
    });
    await app.Stage.open({ Note }, { backRepo: app.indexedDb('notes') });
  });
  expect(await old.evaluate(commitAnother)).toMatch(/^SCHEMA: .* Reload the page/);
  expect(await old.evaluate(() => app.held.stage.isDirty())).toBe(true);
});

test('deleting is not blocked by open stages, which do not bring the database back', async () => {
  const [first, second] = await openTabs();
  await second.evaluate(() => app.deleteIndexedDb('notes'));
  expect(await first.evaluate(commitAnother)).toMatch(
    /^BACK_REPO: .* was deleted while it was open/,
  );
  await first.evaluate(() =>
    app.planMigration({ Note: app.Note }, { backRepo: app.indexedDb('notes') }),
  );
  expect(await first.evaluate(() => indexedDB.databases())).toEqual([]);
});

test("a later version's upgrade is not blocked, and its database is refused", async () => {
  const [first, second] = await openTabs();
  await second.evaluate(
    () =>
      new Promise((resolve) => {
        indexedDB.open('notes', 2).onsuccess = () => resolve(null);
      }),
  );
  expect(await first.evaluate(commitAnother)).toMatch(
    /^BACK_REPO: .* was upgraded by another page/,
  );
  expect(await first.evaluate(() => app.failure(app.open))).toMatch(
    /^BACK_REPO: .* a later version/,
  );
});

test('cleared storage fails a commit clearly', async () => {
  const [tab] = await openTabs();
  const devtools = await tab.context().newCDPSession(tab);
  await devtools.send('Storage.clearDataForOrigin', { origin, storageTypes: 'indexeddb' });
  expect(await tab.evaluate(commitAnother)).toMatch(/^BACK_REPO: .* was cleared/);
});

test('full storage fails a commit clearly, and a smaller one then lands', async () => {
  const [tab] = await twoTabs();
  const devtools = await tab.context().newCDPSession(tab);
  await devtools.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 300_000 });
  const [message, revision] = await tab.evaluate(async () => {
    await app.open();
    const { stage } = app.held;
    const text = Array.from({ length: 30_000 }, () => crypto.randomUUID()).join('');
    const note = stage.add(new app.Note({ text }));
    const message = await app.failure(() => stage.commit());
    note.text = 'Milk';
    await stage.commit();
    return [message, stage.revision];
  });
  expect(message).toMatch(/^BACK_REPO: .* storage is full/);
  expect(revision).toBe(1);
});

test('what cannot work is refused with its cause', async () => {
  const [tab] = await openTabs();
  const messages = await tab.evaluate(async () => {
    const { failure, indexedDb, memory } = app;
    const open = (options: object) => failure(() => app.Stage.open({ Note: app.Note }, options));
    await open({ backRepo: memory(), local: indexedDb('copy') });
    await new Promise((resolve) => {
      indexedDB.open('theirs').onsuccess = resolve;
    });
    const found = [
      await open({ backRepo: memory(), local: indexedDb('notes') }),
      await open({ backRepo: indexedDb('copy') }),
      await open({ backRepo: indexedDb('theirs') }),
      await open({ backRepo: indexedDb('notes'), partial: true }),
      await failure(() => indexedDb(undefined as never)),
    ];
    Object.defineProperty(navigator, 'locks', { value: undefined });
    return [...found, await open({ backRepo: indexedDb('notes') })];
  });
  expect(messages).toEqual([
    expect.stringMatching(/^USAGE: .* is used as `backRepo`, so `local` needs another name/),
    expect.stringMatching(/^USAGE: .* is used as `local`, so `backRepo` needs another name/),
    expect.stringMatching(/^BACK_REPO: .* belongs to another program/),
    expect.stringMatching(/^USAGE: .*partial/),
    expect.stringMatching(/^USAGE: .* needs a name/),
    expect.stringMatching(/^BACK_REPO: .* needs Web Locks/),
  ]);
});
