import * as current from 'stagekit';
import { serve } from 'stagekit/server';
import { sqlite } from 'stagekit/sqlite';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { open, scratchFile } from '../../packages/sqlite-backrepo/test/scratch.js';
import { releases } from './releases.js';

const STORAGE = { memory: current.memory, sqlite: () => sqlite(scratchFile()) };
const times = (length, make) => Array.from({ length }, (_, at) => make(at));
const until = (check) => vi.waitFor(check, { timeout: 30_000, interval: 10 });

function noteOf({ model, t }) {
  return class Note extends model('Note', {
    title: t.string().unique(),
    text: t.string().default(''),
    lines: t.array(t.string()).default([]),
    counts: t.map(t.int()).optional(),
    tree: t.json().optional(),
    due: t.date().optional(),
    next: t.ref(() => Note).optional(),
  }) {};
}

/** A server of the current build, which has committed a note for each title. */
async function startServer(backRepo, titles = ['a'], options = {}) {
  const Note = noteOf(current);
  const stage = await open({ Note }, backRepo);
  for (const title of titles) {
    stage.add(new Note({ id: title, title }));
    await stage.commit();
  }
  const { url, close } = await serve(stage, { port: 0, ...options });
  onTestFinished(close);
  return { stage, Note, url, close, note: stage.get(Note, 'a') };
}

for (const release of releases) {
  const released = await release.load('frozen/core.js');
  const { http } = await release.load('frozen/http.js');

  async function openClient({ url }, { live, ...options } = {}) {
    const Note = noteOf(released);
    const backRepo = http(url, options);
    const stage = await released.Stage.open({ Note }, { backRepo, live });
    onTestFinished(() => stage.close());
    if (live) await until(() => expect(backRepo.connection.value).toBe('online'));
    return { stage, Note, note: stage.get(Note, 'a') };
  }

  function expectSame(client, server) {
    expect(client.stage.revision).toBe(server.stage.revision);
    expect(JSON.stringify(client.stage.records())).toBe(JSON.stringify(server.stage.records()));
  }

  describe.for(Object.keys(STORAGE))(
    `a page of ${release.version}, with a server on %s`,
    (kind) => {
      const start = (titles, options) => startServer(STORAGE[kind](), titles, options);

      test('is served by rights only if its user may read everything', async () => {
        const accessBy = (read) => ({
          sync: 'readable',
          models: { Note: { read, write: 'guest' } },
        });
        const server = await start(['a'], { access: accessBy('guest') });
        const client = await openClient(server, { live: true });
        client.note.text = 'Mine';
        await client.stage.commit();
        server.note.title = 'Theirs';
        await server.stage.commit();
        await until(() => expectSame(client, server));

        const some = { where: () => false, guests: { title: 'a' } };
        const closed = await start(['a', 'b'], { access: accessBy(some) });
        await expect(openClient(closed)).rejects.toThrow('Load a newer version');
      });

      test('opens, adds, updates and removes', async () => {
        const server = await start(['a', 'b']);
        const client = await openClient(server);
        expectSame(client, server);
        client.note.next = new client.Note({ id: 'c', title: 'c', due: new Date(5) });
        client.stage.remove(client.stage.get(client.Note, 'b'));
        expect(await client.stage.commit({ message: 'Hello' })).toMatchObject({
          revision: 3,
          message: 'Hello',
          counts: { added: 1, updated: 1, removed: 1 },
        });
        expect(server.note.next.due).toEqual(new Date(5));
        expectSame(client, server);
      });

      test('merges with a commit that got in first, and is told of a conflict', async () => {
        const server = await start();
        const client = await openClient(server);
        server.note.lines.push('theirs');
        await server.stage.commit();
        client.note.lines.push('ours');
        await client.stage.commit();
        expect([...server.note.lines]).toEqual(['theirs', 'ours']);

        [server.note.text, client.note.text] = ['theirs', 'ours'];
        await server.stage.commit();
        const error = await client.stage.commit().catch((thrown) => thrown);
        expect(error).toBeInstanceOf(released.ConflictError);
        expect(error.conflicts).toMatchObject([
          { id: 'a', base: '', ours: 'ours', theirs: 'theirs' },
        ]);
        await client.stage.commit({ onConflict: 'ours' });
        expect(server.note.text).toBe('ours');
        expectSame(client, server);
      });

      test("gets a hook's edits back, and its veto as an error of its own class", async () => {
        function beforeUpdate({ instance }) {
          if (instance.text !== 'bad') return instance.lines.push('seen');
          throw new current.ValidationError('The note', [{ path: 'text', message: 'is bad' }]);
        }
        const server = await start(['a'], { hooks: { Note: { beforeUpdate } } });
        const client = await openClient(server);
        client.note.text = 'bad';
        await expect(client.stage.commit()).rejects.toBeInstanceOf(released.ValidationError);
        client.note.text = 'good';
        await client.stage.commit();
        expect([...client.note.lines]).toEqual(['seen']);
        expectSame(client, server);
      });

      test('reads, reverts and prunes history, and catches up past a prune', async () => {
        const server = await start(['a', 'b', 'c']);
        const [client, behind] = [await openClient(server), await openClient(server)];
        client.note.text = 'edited';
        await client.stage.commit();
        expect(await client.stage.log()).toMatchObject(await server.stage.log());
        const own = await client.stage.log({ instance: client.note });
        expect(own.map(({ revision }) => revision)).toEqual([4, 1]);
        expect(await client.stage.diff(4, 1)).toEqual(await server.stage.diff(4, 1));
        expect((await client.stage.at(2)).records().map(({ id }) => id)).toEqual(['a', 'b']);

        await client.stage.revert(4);
        await client.stage.commit();
        expect(server.note.text).toBe('');
        await client.stage.prune({ before: 5 });
        await expect(client.stage.at(2)).rejects.toMatchObject({ code: 'HISTORY' });
        await behind.stage.pull();
        expectSame(behind, server);
      });

      test('follows large values that either side edits in small steps', async () => {
        const server = await start();
        Object.assign(server.note, {
          text: times(3000, (at) => `Word ${at}`).join(' '),
          lines: times(2000, (at) => `line ${at}`),
          counts: new Map(times(2000, (at) => [`key ${at}`, at])),
          tree: { branches: times(1000, (at) => ({ at })) },
        });
        await server.stage.commit();
        const [client, behind] = [
          await openClient(server, { live: true }),
          await openClient(server),
        ];

        for (const [step, { note, stage }] of [server, client, client, server, server].entries()) {
          note.text = `${note.text.slice(0, 900)}😀${step}${note.text.slice(900)}`;
          note.lines.splice(700, 1, 'in', `step ${step}`);
          note.counts.delete(`key ${step}`);
          note.tree.branches[step].at = 'edited';
          await stage.commit();
          await until(() => expectSame(client, server));
        }
        await behind.stage.pull();
        expectSame(behind, server);
        expect(await client.stage.diff(3, 5)).toEqual(await server.stage.diff(3, 5));
        expect((await client.stage.at(2)).get(client.Note, 'a').lines[700]).toBe('line 700');
      });

      test('is pushed the commits of another page', async () => {
        const server = await start();
        const [live, writer] = [await openClient(server, { live: true }), await openClient(server)];
        live.note.text = 'not committed';
        writer.note.title = 'pushed';
        await writer.stage.commit();
        await until(() => expect(live.note.title).toBe('pushed'));
        expect(live.note.text).toBe('not committed');
      });

      test('stores a commit once when its reply is lost', async () => {
        const server = await start();
        let posts = 0;
        const client = await openClient(server, {
          async fetch(url, init) {
            const response = await fetch(url, init);
            if (init.method !== 'POST' || ++posts > 1) return response;
            await response.arrayBuffer();
            server.note.title = 'meanwhile';
            await server.stage.commit();
            throw new TypeError('fetch failed');
          },
        });
        client.note.lines.push('once');
        await client.stage.commit();
        await client.stage.pull();
        expect([posts, server.stage.revision, [...server.note.lines]]).toEqual([2, 3, ['once']]);
        expectSame(client, server);
      });

      test.for([[['a']], [['a', 'x']], [['a', 'x', 'y']]])(
        'keeps its edit and loads again from a server that was replaced by one with %j',
        async ([titles]) => {
          const first = await start(['a', 'b']);
          const client = await openClient(first, { live: true });
          client.note.text = 'kept';
          await first.close();
          const second = await start(titles, { port: Number(new URL(first.url).port) });
          await until(() =>
            expect(client.stage.all(client.Note).map(({ id }) => id)).toEqual(titles),
          );
          await client.stage.commit();
          expect(second.note.text).toBe('kept');
          expectSame(client, second);
          // Closing after the server would wait for a pull that keeps trying.
          await client.stage.close();
        },
      );
    },
  );
}
