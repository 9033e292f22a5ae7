import { autoCommit, model, Stage, t, workingCopy } from 'stagekit';
import { http } from 'stagekit/http';
import { bearer, createServer } from 'stagekit/server';
import { sqlite } from 'stagekit/sqlite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { device, lifetime } from '../../packages/core/test/devices.js';
import { scratchFile } from '../../packages/sqlite-backrepo/test/scratch.js';

const lineWith = (fields = {}) =>
  model('Line', {
    note: t.string().default(''),
    cents: t.int().optional(),
    votes: t.int().default(0).merge('sum'),
    ...fields,
  });
const first = { Line: lineWith() };
const yearly = { name: 'yearly', convert: { 'Line.cents': (cents) => cents * 12 } };

const SERVERS = {
  open: () => ({}),
  'by rights': (models) => ({
    auth: bearer((id) => ({ id })),
    access: {
      sync: 'readable',
      models: Object.fromEntries(
        Object.keys(models).map((name) => [
          name,
          { read: { where: () => ({ id: { ne: 'secret' } }) }, write: 'guest' },
        ]),
      ),
    },
  }),
};

/** A server that has one line, and a device whose page has seen it. The network is then down. */
async function away(optionsFor, user = 'ann', models = first, values = { cents: 100 }) {
  const [file, phone] = [scratchFile(), device()];
  const site = { isUp: true, losesReplies: false };
  site.deploy = async (next, migrations = []) => {
    await site.server?.close();
    await site.stage?.close();
    site.stage = await Stage.open(next, { backRepo: sqlite(file), migrations });
    site.server = createServer(site.stage, optionsFor(next));
    Object.assign(site, { isUp: true, losesReplies: false });
  };
  const fetch = async (url, init) => {
    if (!site.isUp) throw new TypeError('The network is down.');
    const response = await site.server.fetch(new Request(url, init));
    if (site.losesReplies && url.includes('/commit')) {
      site.isUp = false;
      throw new TypeError('The reply was lost.');
    }
    return response;
  };
  site.visit = async (known) => {
    const headers = user ? { authorization: `Bearer ${user}` } : {};
    const backRepo = http('http://127.0.0.1/', { fetch, headers, retryFor: 0 });
    const local = workingCopy(async () => phone.connect(lifetime()));
    const stage = await Stage.open(known, { backRepo, local });
    onTestFinished(() => stage.close());
    return { stage, saving: autoCommit(stage, { delay: 60_000 }) };
  };
  site.stored = () =>
    Object.fromEntries(site.stage.records().map(({ id, values }) => [id, values]));
  await site.deploy(models);
  onTestFinished(() => site.stage.close());
  site.stage.add(new models.Line({ id: 'rent', ...values }));
  await site.stage.commit();
  const page = await site.visit(models);
  await page.stage.kept();
  site.isUp = false;
  return { site, page };
}

describe.each(Object.entries(SERVERS))('with a server that is %s', (_, options) => {
  test.each(
    [
      ['a convert', yearly],
      [
        'a run',
        { name: 'yearly', run: (data) => Object.assign(data.get('Line', 'rent'), { cents: 1200 }) },
      ],
    ].flatMap((one) => [
      [...one, 'stays open'],
      [...one, 'is reloaded'],
    ]),
  )(
    'a value from before %s is held back, and other edits land: %#',
    async (_name, migration, how) => {
      let { site, page } = await away(options);
      page.stage.get(first.Line, 'rent').votes++;
      page.stage.add(new first.Line({ id: 'fun', cents: 50 }));
      page.stage.add(new first.Line({ id: 'later', note: 'No amount yet' }));
      await expect(page.saving.flush()).rejects.toThrow();
      if (how === 'is reloaded') await page.stage.close();
      await site.deploy(first, [migration]);
      if (how === 'is reloaded') page = await site.visit(first);

      await expect(page.stage.commit()).rejects.toThrow('before a migration converted');
      await page.saving.flush();
      expect(Object.keys(site.stored())).toEqual(['rent', 'later']);
      expect(site.stored().rent).toMatchObject({ cents: 1200, votes: 1 });
      const [refused, ...others] = page.saving.refused;
      expect([refused.error.places, others]).toEqual([
        [{ model: 'Line', id: 'fun', path: 'cents' }],
        [],
      ]);

      await refused.retry();
      page.stage.get(first.Line, 'fun').cents *= 12;
      await page.saving.flush();
      expect(site.stored().fun.cents).toBe(600);
    },
  );

  test.each([true, false])(
    'a migration leaves no doubt about a commit, stored %s',
    async (isStored) => {
      const { site, page } = await away(options);
      Object.assign(site, { isUp: isStored, losesReplies: true });
      page.stage.get(first.Line, 'rent').votes++;
      await expect(page.saving.flush()).rejects.toThrow();
      await site.deploy(first, [{ name: 'only-a-name' }]);
      await page.saving.flush();
      expect([site.stored().rent.votes, page.saving.refused]).toEqual([1, []]);
    },
  );

  test('edits follow renames of a model, of fields that swap, and inside a value', async () => {
    const before = { Line: lineWith({ memo: t.string(), payee: t.object({ name: t.string() }) }) };
    const values = { memo: 'm', payee: { name: 'Bo' } };
    const { site, page } = await away(options, 'ann', before, values);
    Object.assign(page.stage.get(before.Line, 'rent'), { note: 'was note', payee: { name: 'Cy' } });
    page.stage.add(new before.Line({ id: 'fun', memo: 'was memo', payee: { name: 'Di' } }));
    await page.stage.close();

    const fields = {
      note: t.string().renamedFrom('memo'),
      memo: t.string().default('').renamedFrom('note'),
      cents: t.int().optional(),
      votes: t.int().default(0).merge('sum'),
      payee: t.object({ title: t.string().renamedFrom('name') }),
    };
    const after = { Item: model('Item', fields, { renamedFrom: 'Line' }) };
    await site.deploy(after);
    const { saving } = await site.visit(after);
    await saving.flush();
    expect(saving.refused).toEqual([]);
    expect(site.stored()).toMatchObject({
      rent: { memo: 'was note', note: 'm', payee: { title: 'Cy' } },
      fun: { memo: '', note: 'was memo', payee: { title: 'Di' } },
    });
  });

  test('a field that is renamed and converted is held back under its new name', async () => {
    const { site, page } = await away(options);
    page.stage.add(new first.Line({ id: 'fun', cents: 50 }));
    await page.stage.close();
    const fields = { note: t.string(), votes: t.int(), perYear: t.int().renamedFrom('cents') };
    const after = { Line: model('Line', fields) };
    await site.deploy(after, [yearly]);
    const { saving } = await site.visit(after);
    await saving.flush();
    expect(saving.refused.map(({ error }) => error.places[0].path)).toEqual(['perYear']);
    expect(Object.keys(site.stored())).toEqual(['rent']);
  });
});

test("a guest's commit, which the log does not show behind a migration, is not sent twice", async () => {
  const access = {
    sync: 'readable',
    models: { Line: { read: 'guest', write: 'guest', hidden: ['note'] } },
  };
  const { site, page } = await away(() => ({ auth: bearer((id) => ({ id })), access }), '');
  Object.assign(site, { isUp: true, losesReplies: true });
  page.stage.get(first.Line, 'rent').votes++;
  await expect(page.saving.flush()).rejects.toThrow();
  await site.deploy(first, [{ name: 'only-a-name' }]);
  await page.saving.flush();
  expect([site.stored().rent.votes, page.saving.refused[0].error.code]).toEqual([1, 'HISTORY']);
});
