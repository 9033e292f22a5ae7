import { readFileSync } from 'node:fs';
import { backup, limits, restore } from '@stagekit/backup';
import { model, Stage, t } from '@stagekit/core';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch-folder.js';

class Bare extends model('Bare "é\\', {}) {}

class Note extends model('Note', {
  text: t.string(),
  7: t.number(),
  'a,"[😀': t.json().optional(),
}) {}

class Every extends model('Every', {
  int: t.int(),
  number: t.number({ nonFinite: true }),
  bigint: t.bigint(),
  decimal: t.decimal(),
  boolean: t.boolean(),
  date: t.date().optional(),
  duration: t.duration(),
  bytes: t.bytes(),
  enum: t.enum(['"', 2]),
  object: t.object({ model: t.string() }),
  array: t.array(t.number()),
  tuple: t.tuple([t.string(), t.boolean()]),
  set: t.set(t.string()),
  map: t.map(t.int()),
  union: t.union('kind', { dot: {}, box: { side: t.int() } }),
  custom: t.custom({ encode: (text) => [text], decode: ([text]) => text }),
  ref: t.ref(() => Bare).optional(),
  refs: t.refs(() => Note),
}) {}

const open = () => Stage.open({ Every, Note, Bare });

function naive(stage, options) {
  const lines = stage
    .records(options)
    .map(({ model, id, values }) => JSON.stringify({ model, id, values }));
  return `{"stagekit":1,"instances":[\n${lines.join(',\n')}\n]}\n`;
}

const PIECES = [...'a "\\/\n\t\x01\x1f\x7f\x80é\u2028\uffff😀', '}},{"model":', 'x'.repeat(255)];
const text = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 4 });
const number = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.tuple(fc.integer(), fc.nat(7)).map(([digits, places]) => digits / 10 ** places),
  fc.constantFrom(0, 1e-4, 1e-7, 0.1 + 0.2, 2 ** 31 - 1e-4, 2 ** 31, -(2 ** 31), 1e21),
);
const json = fc.oneof(text, number, fc.dictionary(text, fc.array(fc.oneof(text, number))));
const note = fc.record({ text, 7: number, 'a,"[😀': fc.option(json) });
const every = fc.record({
  int: fc.maxSafeInteger(),
  number: fc.oneof(number, fc.constantFrom(NaN, -Infinity)),
  bigint: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  decimal: fc.constantFrom('0', '-12.50'),
  boolean: fc.boolean(),
  date: fc.option(fc.nat().map((seconds) => new Date(1000 * seconds))),
  duration: fc.nat(),
  bytes: fc.uint8Array(),
  enum: fc.constantFrom('"', 2),
  object: fc.record({ model: text }),
  array: fc.array(number),
  tuple: fc.tuple(text, fc.boolean()),
  set: fc.array(text).map((items) => new Set(items)),
  map: fc.array(fc.tuple(text, fc.integer())).map((pairs) => new Map(pairs)),
  union: fc.constantFrom({ kind: 'dot' }, { kind: 'box', side: 1 }),
  custom: text,
});
const step = fc.oneof(
  text.map(
    (id) => (stage, at) => stage.add(new Bare({ id: `${at}é${id.replace(/\p{Cc}|x/gu, '')}` })),
  ),
  note.map((values) => (stage, at) => stage.add(new Note({ id: `n${at}`, ...values }))),
  every.map((values) => (stage, at) => {
    const [ref = null] = stage.all(Bare);
    stage.add(new Every({ id: `e${at}`, ...values, ref, refs: stage.all(Note) }));
  }),
  number.map((item) => (stage) => stage.all(Every)[0]?.array.push(item)),
  fc.constant((stage) =>
    stage
      .all(Note)
      .slice(0, 1)
      .map((first) => stage.remove(first)),
  ),
  fc.constant((stage) => stage.commit()),
);

test('writes what JSON.stringify gives for each record, staged or committed', async () => {
  const path = scratchFolder()('data.json');
  const property = fc.asyncProperty(
    fc.array(step, { maxLength: 40, size: 'max' }),
    fc.boolean(),
    async (steps, committed) => {
      const stage = await open();
      for (const [at, run] of steps.entries()) await run(stage, at);
      await backup(stage, path, { committed });
      expect(readFileSync(path).equals(Buffer.from(naive(stage, { committed })))).toBe(true);
    },
  );
  await fc.assert(property, { seed: 12, numRuns: 40, examples: [[[], false]] });
});

test('writes a file of many pieces as the stage was at the call', async () => {
  const [path, stage] = [scratchFolder()('data.json'), await open()];
  for (const [at, values] of fc.sample(note, { seed: 12, numRuns: 2000 }).entries()) {
    stage.add(new Note({ ...values, text: values.text.repeat(at % 500 ? 9 : 9000) }));
    for (let count = 0; count < 10; count++) stage.add(new Bare({}));
  }
  const last = stage.add(new Every(fc.sample(every, { seed: 12, numRuns: 1 })[0]));
  last.array.push(1);
  const expected = Buffer.from(naive(stage));
  const written = backup(stage, path);
  last.array.push(3);
  last.boolean = !last.boolean;
  stage.remove(stage.all(Note)[0]);
  await written;
  expect(expected.length).toBeGreaterThan(2_000_000);
  expect(readFileSync(path).equals(expected)).toBe(true);
});

test('leaves out what is pushed to a list after the call, and takes bytes edited before it', async () => {
  const [path, stage] = [scratchFolder()('data.json'), await open()];
  const [values] = fc.sample(every, { seed: 12, numRuns: 1 });
  const item = stage.add(new Every({ ...values, array: [], bytes: new Uint8Array(1) }));
  item.array.push(1);
  item.array.push(2);
  item.bytes[0] = 255;
  const written = backup(stage, path);
  item.array.push(3);
  await written;
  const [saved] = JSON.parse(readFileSync(path, 'utf8')).instances;
  expect(saved.values).toMatchObject({ array: [1, 2], bytes: '/w==' });
});

test('refuses to write exactly the number of values that it refuses to read', async () => {
  const [path, stage, { cells }] = [scratchFolder()('data.json'), await open(), limits];
  onTestFinished(() => void Object.assign(limits, { cells }));
  stage.add(new Bare({}));
  stage.add(new Note({ text: ',[{', 7: 1, 'a,"[😀': [{ a: ',' }, []] }));
  limits.cells = 18;
  await backup(stage, path);
  await restore(stage, path);
  limits.cells = 17;
  await expect(restore(stage, path)).rejects.toThrow(/limits\.cells/);
  await expect(backup(stage, path)).rejects.toThrow(/limits\.cells/);
});
