import { statSync } from 'node:fs';
import { model, Stage, t } from 'stagekit';
import { http } from 'stagekit/http';
import { createServer } from 'stagekit/server';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratchPostgres } from '../support/scratch-postgres.js';
import { restorablePostgres, restorableSqlite } from './restorable.js';

const place = scratchPostgres();
/** Each of the four values is edited this often. `STAGEKIT_EDITS=1000` is the full length. */
const EDITS = Number(process.env.STAGEKIT_EDITS ?? 12);

class Doc extends model(
  'Doc',
  {
    text: t.string(),
    list: t.array(t.object({ line: t.string() })),
    map: t.map(t.string()),
    object: t.json(),
  },
  { timestamps: true },
) {}

const lines = Array.from({ length: 1000 }, (_, at) => [`k${at}`, `line ${at} `.padEnd(100, '.')]);
const large = () =>
  new Doc({
    id: 'd',
    text: lines.map(([, line]) => line).join(''),
    list: lines.map(([, line]) => ({ line })),
    map: new Map(lines),
    object: { inner: Object.fromEntries(lines) },
  });

function* editsOf(doc, n) {
  const at = (n * 7919) % 900;
  doc.text = `${doc.text.slice(0, at * 100)}edit ${n}${doc.text.slice(at * 100 + 3)}`;
  yield;
  if (n % 3 === 0) doc.list[at].line += '!';
  else if (n % 3 === 1) doc.list.splice(at, 0, { line: `new ${n}` });
  else doc.list.push(doc.list.shift());
  yield;
  if (n % 2 === 0 || !doc.map.delete(`k${at}`)) doc.map.set(`k${at}`, `edit ${n}`);
  yield;
  doc.object.inner[n % 2 ? `k${at}` : `new${n}`] = `edit ${n}`;
  yield;
}

test.for([
  ['SQLite', restorableSqlite],
  ['PostgreSQL', () => restorablePostgres(place())],
])(
  'small edits of large values are small in the log of %s and on the wire',
  { timeout: 120_000 + EDITS * 1000 },
  async ([, storageOf]) => {
    const storage = storageOf();
    const open = async (backRepo, live = false) => {
      const stage = await Stage.open({ Doc }, { backRepo, live });
      onTestFinished(() => stage.close());
      return stage;
    };
    const host = await open(storage.connect());
    host.add(large());
    await host.commit();
    const [first] = host.records();
    const api = createServer(host);
    onTestFinished(() => api.close());

    /** What each of three clients sent, and then what each received. */
    const bytes = new Array(6).fill(0);
    const client = (who, live?) => {
      const fetch = async (url, init) => {
        const request = new Request(url, init);
        bytes[who] += url.length + (await request.clone().arrayBuffer()).byteLength;
        const response = await api(request);
        const counting = new TransformStream({
          transform(chunk, next) {
            bytes[3 + who] += chunk.length;
            next.enqueue(chunk);
          },
        });
        return new Response(response.body.pipeThrough(counting), response);
      };
      return open(http('http://127.0.0.1/api', { fetch }), live);
    };
    const [writer, follower, puller] = [await client(0), await client(1, true), await client(2)];
    await follower.pull();

    let most = 0;
    for (let n = 0; n < EDITS; n++) {
      for (const _ of editsOf(writer.get(Doc, 'd'), n)) {
        bytes.fill(0);
        const { revision } = await writer.commit();
        await puller.pull();
        await vi.waitFor(() => expect(follower.revision).toBe(revision), {
          interval: 1,
          timeout: 15_000,
        });
        most = Math.max(most, ...bytes);
      }
    }
    expect(most).toBeLessThan(1000);
    expect(await storage.logBytes()).toBeLessThan(600);
    for (const stage of [writer, follower, puller]) expect(stage.records()).toEqual(host.records());
    expect(JSON.stringify((await host.at(1)).records())).toBe(JSON.stringify([first]));
  },
);

test('pruning shrinks a SQLite file', async () => {
  const storage = restorableSqlite();
  const stage = await Stage.open({ Doc }, { backRepo: storage.connect() });
  for (let n = 0; n < 12; n++) {
    await stage.transaction((draft) => draft.add(large()));
    await stage.transaction((draft) => draft.clear());
  }
  await stage.prune({ before: stage.revision + 1 });
  const size = statSync(storage.file).size + statSync(`${storage.file}-wal`).size;
  await stage.close();
  expect(size).toBeLessThan(200_000);
});
