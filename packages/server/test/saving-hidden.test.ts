import { autoCommit, model, Stage, t } from 'stagekit';
import { http } from 'stagekit/http';
import { serve } from 'stagekit/server';
import { expect, onTestFinished, test } from 'vitest';

class Booking extends model('Booking', { secret: t.string().default('') }) {}

test('a new instance with a hidden field can be removed while it is being stored', async () => {
  const home = await Stage.open({ Booking });
  const server = await serve(home, {
    port: 0,
    access: {
      sync: 'readable',
      models: { Booking: { read: 'guest', write: 'guest', hidden: ['secret'] } },
    },
  });
  const meanwhile = [];
  const backRepo = http(server.url, {
    fetch: (url, init) => {
      if (`${url}`.includes('commit')) meanwhile.pop()?.();
      return fetch(url, init);
    },
  });
  const page = await Stage.open({ Booking }, { backRepo });
  onTestFinished(async () => {
    await page.close();
    await server.close();
  });
  const saving = autoCommit(page, { delay: 60_000 });
  const booking = page.add(new Booking({}));
  meanwhile.push(() => page.remove(booking));
  await saving.flush();
  expect(home.count(Booking)).toBe(1);
  await saving.flush();
  expect([home.count(Booking), saving.refused]).toEqual([0, []]);
});
