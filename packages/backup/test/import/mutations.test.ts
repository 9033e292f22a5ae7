import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { Stage, StageError } from 'stagekit';
import { importFile, inferModels } from 'stagekit/backup';
import { expect, test } from 'vitest';
import { database, inferred, saved, workbook } from './files.js';

const RUNS = Number(process.env.STAGEKIT_RUNS ?? 200);
const PIECES = [
  ...'",;\n\t{}[]:.-%é\0',
  '',
  'null',
  '1e999',
  '__proto__',
  'id',
  '\\ud800',
  '9'.repeat(30),
];

const SAMPLES = {
  'items.csv': () =>
    'Stock\n\nid,name,parent id,day,price,ok\n1,"a, b",,24/12/2025 10:00,"$1,200.50",yes\n2,é,1,03/04/2025,3,no\n',
  'items.json': () =>
    JSON.stringify({
      tags: [{ id: 't', name: 'x' }],
      items: [
        { id: 1, tagIds: ['t'], at: '2025-01-02', size: { w: 1.5, h: [1, 2] }, any: 1 },
        { id: 2, tagIds: [], parentId: 1, any: 'a' },
      ],
    }),
  'items.xlsx': () =>
    workbook({
      Items: [
        ['id', 'day', 'n', 'ok'],
        [1, new Date(0), 2.5, true],
        [2, '1 May 2025', '3', false],
      ],
    }),
  'items.db': () =>
    readFileSync(
      database(`pragma page_size = 512;
        create table items (id integer primary key, name varchar(9) unique default 'x',
          price decimal(5,2), at datetime, data json, parent references items);
        create table pairs (a references items, b references items);
        insert into items values (1, 'a', 1.5, '2025-01-02', '[1]', 2), (2, 'b', 2, null, null, 1);
        insert into pairs values (1, 2)`),
    ),
};

/** Binary files keep their length, or nearly every edit would only break their framing. */
function mutated(original, edits) {
  const isText = typeof original === 'string';
  let bytes = Buffer.from(original);
  const used = [...bytes.keys()].filter((at) => bytes[at] !== 0);
  for (const [place, length, piece] of edits) {
    const at = used[place % used.length];
    const text = Buffer.from(piece);
    const rest = bytes.subarray(at + (isText ? length : text.length || bytes.length));
    bytes = Buffer.concat([bytes.subarray(0, at), text, rest]);
  }
  return bytes;
}

function onlyStageErrors(error) {
  if (!(error instanceof StageError)) throw error;
}

/** What inference accepts must also commit. */
async function expectCleanInference(path) {
  const inference = await inferModels(path).catch(onlyStageErrors);
  if (!inference) return false;
  const stage = await Stage.open(inference.models);
  stage.replace(inference.instances);
  await stage.commit();
  return true;
}

test.each(Object.entries(SAMPLES))(
  'a damaged %s gives a clean result or a StageError',
  async (name, make) => {
    const original = await make();
    const path = saved(name, original);
    const { stage } = await inferred(path);
    const edit = fc.tuple(fc.noBias(fc.nat(9999)), fc.nat(6), fc.constantFrom(...PIECES));
    const outcomes = new Set();
    await fc.assert(
      fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
        writeFileSync(path, mutated(original, edits));
        outcomes.add(await expectCleanInference(path));
        const result = await importFile(stage, path).catch(onlyStageErrors);
        expect(stage.isDirty()).toBe(Boolean(result?.added || result?.updated));
        stage.discard();
      }),
      { seed: 5, numRuns: RUNS },
    );
    expect(outcomes).toEqual(new Set([true, false]));
  },
);

test('any list of JSON objects is inferred', async () => {
  const path = saved('rows.json', '');
  const key = fc.oneof(
    fc.constantFrom('id', 'a', 'A', 'rowId', 'constructor'),
    fc.string({ unit: 'grapheme', maxLength: 3 }),
  );
  const rows = fc.array(fc.dictionary(key, fc.jsonValue({ maxDepth: 3 }), { maxKeys: 4 }), {
    maxLength: 4,
  });
  await fc.assert(
    fc.asyncProperty(rows, async (list) => {
      writeFileSync(path, JSON.stringify(list));
      expect((await inferred(path)).instances).toHaveLength(list.length);
    }),
    { seed: 5, numRuns: RUNS },
  );
});
