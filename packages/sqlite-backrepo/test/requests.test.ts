import { model, t } from '@stagekit/core';
import { sqlite } from '@stagekit/sqlite-backrepo';
import { expect, onTestFinished, test, vi } from 'vitest';
import { open, scratchFile } from './scratch.js';

class Note extends model('Note', { text: t.string(), tags: t.array(t.string()) }) {}
const models = { Note };

/** A stage on a file, whose requests go through `pass` on their way. */
async function intercepted(pass) {
  const file = scratchFile();
  const backRepo = sqlite(file);
  const commit = backRepo.commit.bind(backRepo);
  backRepo.commit = (request) => commit(pass(request));
  const stage = await open(models, backRepo);
  const note = stage.add(new Note({ id: 'a', text: 'first', tags: ['x'] }));
  return { file, stage, note };
}

test('stores a request that was spread, with its history', async () => {
  const { file, stage, note } = await intercepted((request) => ({ ...request }));
  await stage.commit();
  note.text = 'second';
  stage.add(new Note({ id: 'b', text: 'other', tags: [] }));
  await stage.commit();
  const reopened = await open(models, file);
  expect(reopened.records()).toEqual(stage.records());
  expect(await reopened.log({ instance: reopened.get(Note, 'a') })).toHaveLength(2);
});

test.each([
  ['amended', (request) => Object.assign(request.changes.added[0].values, { text: 'new' })],
  [
    'replaced',
    (request) => {
      const added = [{ model: 'Note', id: 'a', order: 1, values: { text: 'new', tags: [] } }];
      request.changes = { added, updated: [], removed: [] };
    },
  ],
])('stores the changes of a request as they were %s on the way', async (_, edit) => {
  const { file, stage } = await intercepted((request) => {
    edit(request);
    return request;
  });
  await stage.commit();
  expect((await open(models, file)).get(Note, 'a').text).toBe('new');
});

test('a request that is read later has the changes as they were sent, frozen', async () => {
  const requests = [];
  const { stage, note } = await intercepted((request) => {
    requests.push(request);
    return request;
  });
  const storing = stage.commit();
  await vi.waitUntil(() => requests.length > 0, { interval: 1 });
  note.text = 'discarded';
  await storing;
  await stage.checkout();
  note.text = 'second';
  stage.add(new Note({ text: 'other', tags: [] }));
  await stage.commit();
  note.tags.push('y');
  note.text = 'third';
  await stage.commit();

  const [first, second] = requests.map((request) => ({ ...request }).changes);
  expect(first.added[0].values).toEqual({ text: 'first', tags: ['x'] });
  expect(Object.isFrozen(first.added[0].values.tags)).toBe(true);
  expect(second.updated[0].fields).toEqual({ text: { oldValue: 'first', newValue: 'second' } });
  expect(Object.keys(requests[0])).not.toContain('rowChanges');
});

test('opens where there is no TextEncoder', async () => {
  onTestFinished(() => vi.unstubAllGlobals());
  vi.stubGlobal('TextEncoder', undefined);
  vi.stubGlobal('TextDecoder', undefined);
  const { stage } = await intercepted((request) => request);
  expect(await stage.commit()).toMatchObject({ revision: 1 });
});

test('tells Vue to leave a back repo unwrapped', () => {
  expect(sqlite(':memory:')).toHaveProperty('__v_skip', true);
});
