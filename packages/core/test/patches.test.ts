import { backRepoKit as kit, memory, model, Stage, t } from '@stagekit/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';

/** What a change of one value is on the wire, and what the other end makes of that. */
function sent(oldValue, newValue) {
  const updated = [{ model: 'M', id: 'a', fields: { value: { oldValue, newValue } } }];
  const text = JSON.stringify(kit.packChanges({ added: [], updated, removed: [] }));
  const arrived = kit.unpackValue(oldValue, JSON.parse(text).updated[0].fields.value);
  return { bytes: text.length, arrived };
}

const words = fc.array(fc.constantFrom('a', 'to ', 'be', '😀', '\n', 'x'.repeat(40)), {
  maxLength: 60,
  size: 'max',
});
const key = fc.constantFrom('a', 'b', 'c', 'd', '1', '__proto__', 'set', 'patch');
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      fc.nat(2),
      fc.constant(null),
      words.map((list) => list.join('')),
    ),
    fc.array(tie('value'), { maxLength: 8 }),
    fc.array(fc.tuple(key, tie('value'))).map(Object.fromEntries),
  ),
}));

test('any value arrives as it was sent, whatever it was before', () => {
  const property = fc.property(fc.array(value), fc.array(value), fc.array(value), (a, b, c) => {
    for (const after of [[...b, ...a], [...c, ...b, ...a], { a, b }, c])
      for (const before of [[...a, ...b], { b, c, a: b }])
        expect(sent(before, after).arrived).toEqual(after);
  });
  fc.assert(property, { seed: 11, numRuns: 150 });
});

const lines = Array.from({ length: 2000 }, (_, at) => `line ${at} `.padEnd(50, '.'));
const text = lines.join('');
const object = Object.fromEntries(lines.map((line, at) => [`k${at}`, line]));
const { k7: moved, ...others } = object;
const flags = Array.from({ length: 50_000 }, (_, at) => ((at * at) % 7) % 2);

test.for([
  ['text at both ends', text, `> ${text} <`],
  ['text in several places', text, text.replace(/line (5|900|1500) /g, 'LINE ')],
  ['text that repeats', 'x'.repeat(1e5), `a${'x'.repeat(5e4)}b${'x'.repeat(5e4)}c`],
  ['half of a surrogate pair', '😀'.repeat(5e4), `${'😀'.repeat(5e4 - 1)}😁`],
  ['a queue', lines, [...lines.slice(1), 'new']],
  ['a moved item', lines, [...lines.slice(1), lines[0]]],
  ['a list of few values', flags, [1, 1, 1, ...flags.slice(0, -9)]],
  ['text in an item', [{ n: 1, text }], [{ n: 2, text: `${text}!` }]],
  ['a new first key', object, { first: 1, ...object }],
  ['a moved key', object, { ...others, k7: moved }],
])('an edit of %s is small, and keeps the order of keys', ([, before, after]) => {
  const { bytes, arrived } = sent(before, after);
  expect(bytes).toBeLessThan(400);
  expect(JSON.stringify(arrived)).toBe(JSON.stringify(after));
});

test.for([
  [text, { of: 1, text: [] }],
  [lines, { of: 1999, list: [] }],
  [lines, { of: 2000, list: [[2000, 1, []]] }],
  [lines, { of: 2000, list: [[0, 0, 'text']] }],
  [lines, { of: 2000, list: [null] }],
  [lines, { keys: [] }],
  [object, { keys: [[1, null]] }],
  [object, null],
])('a patch that does not fit is refused (%#)', ([before, patch]) => {
  expect(() => kit.unpackValue(before, { patch })).toThrow(/does not fit/);
});

test('patched history reads across renames and added fields', async () => {
  const backRepo = memory();
  class Old extends model('Doc', { parts: t.array(t.object({ text: t.string() })) }) {}
  const first = await Stage.open({ Old }, { backRepo });
  const doc = first.add(new Old({ id: 'd', parts: [{ text }, { text: 'gone' }] }));
  await first.commit();
  doc.parts.pop();
  doc.parts[0].text += '!';
  await first.commit();
  await first.close();

  const part = t.object({ text: t.int().default(4), body: t.string().renamedFrom('text') });
  class New extends model('Doc', { sections: t.array(part).renamedFrom('parts') }) {}
  const second = await Stage.open({ New }, { backRepo });
  second.get(New, 'd').sections[0].body += '?';
  await second.commit();
  expect((await second.at(1)).records()[0].values.sections).toEqual([
    { text: 4, body: text },
    { text: 4, body: 'gone' },
  ]);
});
