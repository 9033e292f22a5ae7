import { model, Stage, t } from 'stagekit';
import { http } from 'stagekit/http';
import { bearer, serve } from 'stagekit/server';
import { sqlite } from 'stagekit/sqlite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratchFile } from '../../packages/sqlite-backrepo/test/scratch.js';

const fields = { title: t.string(), secret: t.string().default('') };

test.each([false, true])(
  'a page on earlier models syncs by a rule on a field that it lacks, with partial: %s',
  async (partial) => {
    const file = scratchFile();
    class Earlier extends model('Note', fields) {}
    class Note extends model('Note', {
      reader: t.string().default('ann'),
      code: t.string().default(() => 'made'),
      ...fields,
    }) {}
    await (await Stage.open({ Earlier }, { backRepo: sqlite(file) })).close();
    const stage = await Stage.open({ Note }, { backRepo: sqlite(file) });
    onTestFinished(() => stage.close());
    const a = stage.add(new Note({ id: 'a', title: 'A', secret: 'kept' }));
    const b = stage.add(new Note({ id: 'b', title: 'B', reader: 'bob' }));
    await stage.commit();
    const rule = { where: ({ user }) => ({ reader: user.id }) };
    const server = await serve(stage, {
      port: 0,
      auth: bearer((id) => ({ id })),
      access: {
        sync: 'readable',
        models: { Note: { read: rule, write: rule, hidden: ['code', 'secret'] } },
      },
    });
    onTestFinished(server.close);

    const backRepo = http(server.url, { headers: { authorization: 'Bearer ann' } });
    const page = await Stage.open({ Earlier }, { backRepo, partial, live: true });
    onTestFinished(() => page.close());
    const notes = await page.load(Earlier, { orderBy: 'title' });
    expect(notes.rows.map(({ title, secret }) => [title, secret])).toEqual([['A', undefined]]);
    page.add(new Earlier({ id: 'c', title: 'C' }));
    await page.commit();
    expect(stage.get(Note, 'c')).toMatchObject({ reader: 'ann', code: 'made' });

    [a.reader, b.reader] = ['bob', 'ann'];
    await stage.commit();
    await vi.waitFor(() => expect(notes.pluck('title')).toEqual(['B', 'C']));
  },
);
