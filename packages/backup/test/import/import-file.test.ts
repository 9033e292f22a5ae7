import { model, Stage, t } from 'stagekit';
import { backup, ImportError, importFile } from 'stagekit/backup';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../../test/support/scratch-folder.js';
import { database, inferred, rowsOf, saved, workbook } from './files.js';

class Maker extends model(
  'Maker',
  { name: t.string(), limit: t.int().default(99) },
  { label: 'name' },
) {}
class Part extends model(
  'Part',
  {
    code: t.string().unique(),
    price: t.decimal({ scale: 2 }).meta({ label: 'Price (€)' }),
    stock: t.int({ min: 0 }).default(0),
    note: t.string().optional(),
    maker: t.ref(() => Maker).optional(),
    spares: t.refs(() => Part),
  },
  { label: 'code', check: (part) => part.stock <= (part.maker?.limit ?? 99) || 'is overstocked' },
) {}

async function shop() {
  const stage = await Stage.open({ Maker, Part });
  const maker = new Maker({ id: 'm1', name: 'Acme', limit: 10 });
  stage.add(new Part({ id: 'p1', code: 'bolt', price: '1.50', stock: 5, note: 'M6', maker }));
  stage.add(new Part({ id: 'p2', code: 'nut', price: '0.20' }));
  await stage.commit();
  return stage;
}

const csv = (stage, text, options = {}) => importFile(stage, saved('parts.csv', text), options);
const faultsOf = (promise) =>
  promise.then(
    () => [],
    (error) => {
      expect(error).toBeInstanceOf(ImportError);
      return error.issues.map(({ row, column, message }) => [row, column, message]);
    },
  );

test('updates by a unique field, adds the rest, and is idle the second time', async () => {
  const stage = await shop();
  const text =
    ' CODE ,Price (€),Maker,Spares\nbolt,1.5,Acme,\nkit,9,acme,"washer, nut, nut"\nnut,0.25,m1,\nwasher,0.1,,';
  expect(await csv(stage, text)).toMatchObject({ added: 2, updated: 1, unchanged: 1 });
  expect(stage.all(Part).map((p) => [p.code, p.price, p.note, p.maker?.id])).toEqual([
    ['bolt', '1.50', 'M6', 'm1'],
    ['nut', '0.25', null, 'm1'],
    ['kit', '9.00', null, 'm1'],
    ['washer', '0.10', null, undefined],
  ]);
  expect(stage.all(Part)[2].spares.map((p) => p.code)).toEqual(['washer', 'nut', 'nut']);
  await stage.commit();
  expect(await csv(stage, text)).toMatchObject({ added: 0, updated: 0, unchanged: 4 });
  expect(stage.isDirty()).toBe(false);
});

test('updates by id, where two rows may swap a unique value and an empty cell clears', async () => {
  const stage = await shop();
  await csv(stage, 'part_id,code,note\np1,nut,\np2,bolt,new');
  await stage.commit();
  expect(rowsOf(stage, Part)).toMatchObject([
    { id: 'p1', code: 'nut', note: null, stock: 5 },
    { id: 'p2', code: 'bolt', note: 'new' },
  ]);
});

test('a key that JSON leaves out keeps its value, and null clears it', async () => {
  const stage = await shop();
  await importFile(
    stage,
    saved('x.json', [
      { id: 'p1', maker: null },
      { id: 'p2', note: '' },
    ]),
    { model: 'Part' },
  );
  expect(rowsOf(stage, Part)).toMatchObject([{ note: 'M6', maker: null }, { note: '' }]);
});

test('reports every bad row by row and column, and imports nothing', async () => {
  const stage = await shop();
  const text =
    'id,code,price,stock,maker\nn1,ok,1,1,\nn2,a,cheap,-1,\n\nn3,,1,1,Nobody\nn4,bolt,1,1,\nn1,b,1,1,\nn5,ok,1.239,1,\n';
  expect(await faultsOf(csv(stage, text, { decimal: '.' }))).toEqual([
    [3, 'price', 'expected a number, got "cheap"'],
    [3, 'stock', 'must be at least 0'],
    [5, 'code', 'is required'],
    [5, 'maker', 'no Maker has the id or label "Nobody"'],
    [6, 'code', 'must be unique, but Part "p1" has "bolt" too'],
    [7, 'id', 'is the same Part as row 2. Remove one of them'],
    [8, 'price', 'must have at most 2 decimal places'],
    [8, 'code', 'must be unique, but row 2 has "ok" too'],
  ]);
  expect(stage.isDirty()).toBe(false);
});

test('reports each row that fails a check through a ref, and emits nothing', async () => {
  const stage = await shop();
  const events = [];
  stage.on('update', (event) => events.push(event));
  expect(
    await faultsOf(csv(stage, 'code,price,stock,maker\na,1,11,Acme\nb,1,1,Acme\nbolt,1,12,Acme')),
  ).toEqual([
    [2, null, 'is overstocked'],
    [4, null, 'is overstocked'],
  ]);
  expect([stage.isDirty(), events]).toEqual([false, []]);
});

test('a label that two instances share is refused', async () => {
  const stage = await shop();
  stage.add(new Maker({ id: 'm2', name: 'Acme' }));
  const [[, , message]] = await faultsOf(csv(stage, 'code,maker\nnut,Acme'));
  expect(message).toMatch(/may be the Maker with the id "m1" or "m2"/);
});

test('an unknown column is refused until it is ignored', async () => {
  const stage = await shop();
  const text = 'code,stock,colour\nnut,3,red';
  await expect(csv(stage, text)).rejects.toThrow(/"colour": is no field.*ignore: \['colour'\]/);
  expect(await csv(stage, text, { ignore: ['Colour'] })).toMatchObject({ updated: 1 });
});

test('a given key outranks the id, and must be unique', async () => {
  const stage = await shop();
  await expect(csv(stage, 'id,code\np1,nut', { key: 'code' })).rejects.toThrow(
    /is that of Part "p2"/,
  );
  await expect(csv(stage, 'note\nx', { key: 'note' })).rejects.toMatchObject({ code: 'USAGE' });
  await expect(csv(stage, 'note\nx', { keys: 'id' })).rejects.toThrow(/no option "keys"/);
});

test('imports one sheet, or each into the model of its name', async () => {
  const path = saved(
    'book.xlsx',
    await workbook({
      Parts: [
        ['Code', 'Price', 'Maker'],
        [42, 0.1 + 0.2, 'Zenith'],
      ],
      Makers: [['Name'], ['Zenith']],
    }),
  );
  const stage = await shop();
  await expect(importFile(stage, path, { sheet: 'parts' })).rejects.toThrow(
    /sheet "Parts", row 2, column "Maker"/,
  );
  expect(await importFile(stage, path)).toMatchObject({ added: 2 });
  expect(stage.find(Part, { code: '42' })).toMatchObject({
    price: '0.30',
    maker: { name: 'Zenith' },
  });
});

test('a table of pairs fills a list', async () => {
  const stage = await shop();
  const path = database(`create table part_spares (part_id, spare_id);
    insert into part_spares values ('p1', 'p2'), ('p1', 'p1')`);
  expect(await importFile(stage, path)).toMatchObject({ updated: 1 });
  expect(rowsOf(stage, Part)[0].spares).toEqual(['p2', 'p1']);
});

test('reads each field type from text', async () => {
  class All extends model('All', {
    big: t.bigint(),
    on: t.boolean(),
    lasts: t.duration(),
    size: t.enum(['small', 'large']),
    extra: t.json(),
    tags: t.set(t.string()),
    place: t.object({ x: t.int() }),
    blob: t.bytes(),
    count: t.int().optional(),
  }) {}
  const stage = await Stage.open({ All });
  await csv(
    stage,
    'big,on,lasts,size,extra,tags,place,blob,count\n9223372036854775807,WAHR,01:30:00,Large,[1],a|b,"{""x"":1}",AQI=,n/a',
  );
  expect({ ...stage.all(All)[0] }).toMatchObject({
    big: 2n ** 63n - 1n,
    on: true,
    lasts: 5_400_000,
    size: 'large',
    extra: [1],
    place: { x: 1 },
    blob: new Uint8Array([1, 2]),
    count: null,
  });
  expect([...stage.all(All)[0].tags]).toEqual(['a', 'b']);
});

test.each(['data.json', 'data.xlsx', 'data/Part.csv'])(
  'sends the backup %s to restore',
  async (name) => {
    const stage = await shop();
    const at = scratchFolder();
    await backup(stage, at(name.split('/')[0]));
    await expect(importFile(stage, at(name))).rejects.toThrow(/Use restore/);
  },
);

test.for([
  ['ID', '1,Ann\n2,Bob\n2,Bo\n3,Cy'],
  ['id', ',Ann\n1,Bob\n2,Bo\n3,Cy'],
  ['PersonId', '1,Ann\n2,Bob\n2,Bo\n3,Cy'],
])('a column %s that could not be the id is never matched with row numbers', async ([id, body]) => {
  const { stage, rows } = await inferred(saved('people.csv', `${id},Name\n${body}\n`));
  const before = rows('Person');
  const result = await importFile(stage, saved('people.csv', `${id},Name\n3,Cyril\n`));
  expect(result).toMatchObject({
    added: 1,
    updated: 0,
    notes: [expect.stringMatching(/counts as new/)],
  });
  expect(rows('Person').slice(0, -1)).toEqual(before);

  await importFile(stage, saved('people.csv', 'id,Name\n4,Cyrus\n'), { key: 'id' });
  expect(rows('Person')[3]).toMatchObject({ id: '4', name: 'Cyrus' });
});

test('says why rows that were meant as updates lack values', async () => {
  expect(await faultsOf(csv(await shop(), 'price,stock\n1.00,3\n'))).toEqual([
    [2, null, expect.stringMatching(/^code is required\. Every row counts as new.*\.unique\(\)/)],
  ]);
});

test('names the row that has more cells than the header', async () => {
  const text = 'code,price,note\na,1,x\nb,2,long, thin\nc,3,y\n';
  expect(await faultsOf(csv(await shop(), text))).toEqual([
    [3, 'Column D', expect.stringMatching(/no header\. Quote a cell/)],
  ]);
});
