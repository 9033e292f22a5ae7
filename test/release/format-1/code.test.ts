import { readFileSync } from 'node:fs';
import { Stage, snapshot } from 'stagekit';
import { marshal, restore } from 'stagekit/backup';
import { expect, test } from 'vitest';
import data from './code/data.js';
import * as models from './code/models.js';

const fixture = new URL('code/data.ts', import.meta.url);

const WAYS = {
  restoring: (stage) => restore(stage, fixture),
  importing: (stage) => stage.replace(data()),
};

test.for(Object.keys(WAYS))('a format 1 code backup opens by %s it', async (way) => {
  const stage = await Stage.open(models);
  await WAYS[way](stage);
  const [full, bare] = stage.all(models.Item);
  expect({ ...snapshot(full), extra: JSON.stringify(full.extra) }).toEqual({
    id: 'b',
    shelf: 'top',
    note: 'It\'s "é"\n\\\u2028😀',
    count: -3,
    ratio: -Infinity,
    serial: 2n ** 63n - 1n,
    price: '12.50',
    'in stock': true,
    made: new Date(Date.UTC(2024, 1, 29, 12, 30, 0, 123)),
    lasts: 90_000,
    photo: new Uint8Array([0, 1, 255]),
    colour: models.Colour.Red,
    extra: '{"__proto__":[1e-320,null],"constructor":{}}',
    size: { width: 2, depth: null },
    spot: [1, 'a'],
    tags: new Set(['z', 'a']),
    sales: new Map([['may', [1, 2]]]),
    shape: { kind: 'box', side: 0.1 + 0.2 },
    site: new URL('https://example.com/'),
  });
  expect([bare.id, bare.note, bare.count]).toEqual(['a', null, null]);
  expect(snapshot(bare.shelf)).toEqual({
    id: 'top',
    name: 'Top',
    items: ['a', 'b', 'a'],
    createdAt: new Date('2024-01-01'),
    updatedAt: new Date('2024-01-02'),
  });
});

test('an upgrade does not rewrite the lines of a backup that is kept in git', async () => {
  const stage = await Stage.open(models);
  await restore(stage, fixture);
  expect(marshal(stage)).toBe(readFileSync(fixture, 'utf8').replaceAll('\r\n', '\n'));
});
