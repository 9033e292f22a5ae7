import type { Row } from 'stagekit';
import { expect, test } from 'vitest';
import { twoTabs } from './tabs.js';

async function openTabs(): ReturnType<typeof twoTabs> {
  const tabs = await twoTabs();
  for (const tab of tabs) {
    await tab.evaluate(async () => {
      app.held.disk = await app.openDisk('copy');
      app.held.heard = 0;
      app.held.disk.subscribe(() => app.held.heard++);
    });
  }
  return tabs;
}

test('entries are written only over the expected version, and other tabs hear of it', async () => {
  const [first, second] = await openTabs();
  const written = await first.evaluate(async () => {
    const write = (version: number, changes: Record<string, number | null | undefined>) =>
      app.held.disk.writeEntries(version, new Map(Object.entries(changes)));
    return [
      await write(0, { a: 1, b: 2 }),
      await write(0, { a: 9, stale: 9 }),
      await write(2, { early: 9 }),
      await write(1, { b: undefined, c: null }),
    ];
  });
  expect(written).toEqual([true, false, false, true]);
  await second.waitForFunction(() => app.held.heard === 2);
  const found = await second.evaluate(async () => {
    const read = await app.held.disk.readEntries(1);
    return [read?.version, [...(read?.entries ?? [])], await app.held.disk.readEntries(2)];
  });
  expect(found).toEqual([
    2,
    [
      ['a', 1],
      ['c', null],
    ],
    undefined,
  ]);
  expect(await first.evaluate(() => app.held.heard)).toBe(0);
});

test('rows are changed or replaced only over the expected head', async () => {
  const [tab] = await openTabs();
  const states = await tab.evaluate(async () => {
    const { disk } = app.held;
    const write = async (over: string | undefined, stamp: string, rows: Row[], isFresh = false) => {
      const remove =
        stamp === 'b'
          ? [
              { model: 'Note', id: '2' },
              { model: 'Tag', id: '3' },
            ]
          : [];
      const isWritten = await disk.writeRows({
        over,
        head: { stamp },
        isFresh,
        put: new Map([['Note', rows]]),
        remove,
      });
      const found = await disk.readRows();
      const all = found?.rows.get('Note')?.sort((a, b) => a[1] - b[1]) ?? [];
      return [isWritten, found?.head.stamp, all.length, all.slice(0, 3).join(' ')];
    };
    return [
      await write(
        undefined,
        'a',
        Array.from({ length: 1000 }, (_, at): Row => [`${at}`, at, 'x']),
      ),
      await write('a', 'b', [['1', 1, 'y']]),
      await write('a', 'c', [], true),
      await write('b', 'd', [['new', 1, 'z']], true),
    ];
  });
  expect(states).toEqual([
    [true, 'a', 1000, '0,0,x 1,1,x 2,2,x'],
    [true, 'b', 999, '0,0,x 1,1,y 3,3,x'],
    [false, 'b', 999, '0,0,x 1,1,y 3,3,x'],
    [true, 'd', 1, 'new,1,z'],
  ]);
});

function holdLock(): Promise<void> {
  return new Promise((resolve) => void app.held.disk.lock(() => new Promise(() => resolve())));
}

test('the lock of a tab that closes goes to the next', async () => {
  const [first, second] = await openTabs();
  await first.evaluate(holdLock);
  const waiting = second.evaluate(() => app.held.disk.lock(async () => 'mine'));
  await second.waitForFunction(async () => (await navigator.locks.query()).pending?.length === 1);
  await first.close();
  expect(await waiting).toBe('mine');
});

test('waiting for the lock ends when the database is deleted', async () => {
  const [first, second] = await openTabs();
  await first.evaluate(holdLock);
  const message = await second.evaluate(async () => {
    const waiting = app.failure(() => app.held.disk.lock(async () => {}));
    await app.deleteIndexedDb('copy');
    return waiting;
  });
  expect(message).toMatch(/^BACK_REPO: .* was deleted/);
});

test('opening and deleting give up on a tab that blocks them', async () => {
  const [first, second] = await twoTabs();
  await first.evaluate(
    () =>
      new Promise((resolve) => {
        const request = indexedDB.open('copy');
        request.onsuccess = () =>
          resolve(void Object.assign(window, { connection: request.result }));
      }),
  );
  await second.clock.install();
  const messages = await second.evaluateHandle(() => ({
    all: Promise.all(
      [app.deleteIndexedDb, app.openDisk].map((call) => app.failure(() => call('copy'))),
    ),
  }));
  await second.clock.fastForward(10_000);
  expect(await messages.evaluate(({ all }) => all)).toEqual([
    expect.stringMatching(/^BACK_REPO: .* is held open by another tab/),
    expect.stringMatching(/^BACK_REPO: .* did not open/),
  ]);
});
