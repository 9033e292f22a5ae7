import { spawnSync } from 'node:child_process';
import { model, Stage, t } from 'stagekit';
import { importFile, inferModels, limits } from 'stagekit/backup';
import { describe, expect, onTestFinished, test } from 'vitest';
import { inferred, rowsOf, saved, workbook } from './files.js';

const valuesOf = async (text, options = {}) =>
  (await inferred(saved('rows.csv', text), options)).rows('Row').map(({ id, ...row }) => row);
const column = async (cells, name = 'x') =>
  (await valuesOf(`id;${name}\n${cells.map((cell, at) => `${at + 1};${cell}`).join('\n')}`)).map(
    (row) => row[name],
  );

describe('the header', () => {
  test.for([
    ['a year among its names', 'club,1999\nAjax,won\nRoma,lost', 2, 'club'],
    ['a year above a word and figures', 'Account,2021\nCash,unknown\nBank,5\nLoan,6', 3, 'account'],
    ['a date among its names', 'pupil,2025-03-01\nAda,here\nBo,away', 2, 'pupil'],
    ['numbers that count up', 'size,38,39,40\nboot,1,5,2\nshoe,0,3,3', 2, 'size'],
    ['remarks beside a row', 'tool,n\nsaw,1\naxe,2,ask,in,shop\nawl,3', 3, 'tool'],
    ['remarks beside the first row', 'tool,at\nsaw,shed,ask,in,shop\naxe,van\nawl,van', 3, 'tool'],
    ['remarks beside the last row', 'tool,at\nsaw,shed\naxe,van,ask,in,shop', 2, 'tool'],
    ['a title and remarks', 'Tools\ntool,n\nsaw,1\naxe,2,ask,in,shop\nawl,3', 3, 'tool'],
    ['one name, and a row that spills', 'tool\nsaw\naxe,blunt', 2, 'tool'],
    ['a name that captions have too', 'title,author\nKim,Kipling,lent\nIt,King,lost', 2, 'title'],
    ['such a name, and an empty row', 'account,owner\n\nmain,Ada\nside,Bo', 2, 'account'],
    ['a word in a column of figures', 'tool,n\nsaw,some,ask\naxe,2,3\nawl,4,5', 3, 'tool'],
    ['two titles', 'My shop\nAll our tools\ntool,at\nsaw,shed\naxe,van\nawl,van', 3, 'tool'],
    ['gaps among its names', 'tool,,,n\nsaw,a,b,1\naxe,c,d,2', 2, 'tool'],
    ['no name in the corner', ',a,b\nx,some,few\ny,1,2', 2, 'columnA'],
    ['a title above words alone', 'Our tools\ntool,at\nsaw,shed', 1, 'tool'],
    ['a title with a comma', 'Tools, by shed\ntool,at,n\nsaw,shed,1', 1, 'tool'],
    ['captions', 'Account,Main\nPeriod,May\nOwner:,Ada\n\ntool,at,n\nsaw,shed,1', 1, 'tool'],
    ['groups above it', ',May,,June,\ntool,in,out,in,out\nsaw,1,2,3,4', 1, 'tool'],
  ])('is found with %s', async ([, text, count, first]) => {
    const rows = await valuesOf(text);
    expect([rows.length, Object.keys(rows[0])[0]]).toEqual([count, first]);
  });

  test.for([
    [
      'two tables',
      'tool,n\nsaw,1\naxe,2\n\nshed,street,town,size\nA,B,C,4',
      /rows above it may be data/,
    ],
    ['remarks beside most rows', 'tool,at\nsaw,shed\naxe,van,a,b,c\nawl,van,d,e,f', /headerRow: 1/],
    ['a list whose last rows spill', 'tool\nsaw\nawl\naxe,blunt\nadze,sharp', /headerRow: 1/],
    ['a figure above it', 'Depth,10\ntool,n\nsaw,1', /headerRow: 2/],
    ['no header', 'saw,10\naxe,25\nawl,3', /row 1: this looks like data/],
    ['no header, and years', 'Alien,1979\nHeat,1995', /row 1: this looks like data/],
  ])('is asked for with %s', async ([, text, message]) => {
    await expect(valuesOf(text)).rejects.toThrow(message);
    const lines = text.split('\n').filter(Boolean);
    expect(await valuesOf(text, { headerRow: 1 })).toHaveLength(lines.length - 1);
  });
});

test.for(['firm,id\nShell,1\nEni,2\nTotal,3', 'firm,land,n\nShell,UK,3\nEni,IT,2\nTotal,FR,5'])(
  'a last row that adds up by chance is kept (%#)',
  async (text) => expect(await valuesOf(text)).toHaveLength(3),
);

describe('cells', () => {
  test.for([
    ['2.1', '2.10', '2.2'],
    ['2.9', '2.10', '2.11'],
    ['3', '3.0'],
    ['-007', '12'],
    ['(020)', '12'],
    ['1e5', '100000'],
    ['+47', '+46', '47'],
    ['10.100.200.250', '192.168.100.200'],
    ['Y', 'N'],
    ['T', 'F'],
    ['NO', 'SI'],
    ['ja', 'no'],
    ['yes', 'true', 'no'],
    ['123456789012345678901234567890', '123456789012345678901234567891'],
  ])('such as %s and %s stay as they are written', async (cells) => {
    expect(await column(cells)).toEqual(cells);
  });

  test('that are plainly numbers or booleans are still read', async () => {
    expect(await column(['+3', '-2'])).toEqual([3, -2]);
    expect(await column(['1.50', '2.25', '3'])).toEqual([1.5, 2.25, 3]);
    expect(await column(['Ja', 'nein', 'ja'])).toEqual([true, false, true]);
  });

  test('of ids lose a ".0" only when they all have one', async () => {
    const { rows } = await inferred(saved('rows.csv', 'id,x\n1,a\n1.0,b\n1.1,c'));
    expect(rows('Row').map(({ id }) => id)).toEqual(['1', '1.0', '1.1']);
  });

  test('between commas have a decimal point, unless the values say otherwise', async () => {
    expect(await valuesOf('kg,n\n1.250,a\n2.125,b')).toMatchObject([{ kg: 1.25 }, { kg: 2.125 }]);
    expect(await valuesOf('kg,n\n1.250,a\n1.000.000,b')).toMatchObject([{ kg: 1250 }, { kg: 1e6 }]);
    expect(await valuesOf('kg,n\n1.250,"0,5"')).toEqual([{ kg: 1250, n: 0.5 }]);
  });
});

describe('"" and an empty cell', () => {
  class Row extends model('Row', { text: t.string().optional(), n: t.int().optional() }) {}

  test('differ in a file that has both', async () => {
    expect(await valuesOf('id,text,n\na,"",""\nb,,4')).toEqual([
      { text: '', n: null },
      { text: null, n: 4 },
    ]);
    const stage = await Stage.open({ Row });
    stage.add(new Row({ id: 'a' }));
    stage.add(new Row({ id: 'b', text: '' }));
    await importFile(stage, saved('rows.csv', 'id,n,text\na,"",""\nb,4,'));
    expect(rowsOf(stage, Row)).toMatchObject([{ text: '', n: null }, { text: null }]);
  });

  test('are both no value where every cell is quoted', async () => {
    expect(await valuesOf('Title,\n"id","text"\n"a",""\n"b","x"\n')).toEqual([
      { text: null },
      { text: 'x' },
    ]);
  });
});

describe('a sheet without a header', () => {
  const book = async () =>
    saved('book.xlsx', await workbook({ Sums: [[], [7, 8]], Tools: [['name'], ['saw']] }));

  test('keeps its rows, and does not stop the others', async () => {
    const { rows, notes } = await inferred(await book());
    expect(rows('Tool')).toEqual([{ id: '1', name: 'saw' }]);
    expect(rows('Sum')).toEqual([{ id: '1', columnA: 7, columnB: 8 }]);
    expect(notes).toEqual([expect.stringMatching(/"Sums": no row is plainly its header/)]);
  });

  test('is left out of an import, unless a model has its name', async () => {
    class Tool extends model('Tool', { name: t.string() }) {}
    class Sum extends model('Sum', { n: t.int() }) {}
    const { added, notes } = await importFile(await Stage.open({ Tool }), await book());
    expect([added, notes.at(-1)]).toEqual([1, expect.stringMatching(/"Sums": it was left out/)]);
    await expect(importFile(await Stage.open({ Tool, Sum }), await book())).rejects.toThrow(
      /"Sums", row 2: this looks like data/,
    );
  });
});

test('a cover sheet is left out of an import, but a table without a model is refused', async () => {
  class Tool extends model('Tool', { name: t.string(), n: t.int() }) {}
  const Sheet1 = [
    ['name', 'n'],
    ['saw', 1],
  ];
  const into = async (sheets) =>
    importFile(await Stage.open({ Tool }), saved('book.xlsx', await workbook(sheets)));
  expect(await into({ About: [['Our stock'], ['Counted in May']], Sheet1 })).toMatchObject({
    added: 1,
    notes: [expect.stringMatching(/"About": it was left out/)],
  });
  await expect(into({ Tools: Sheet1, Spares: Sheet1 })).rejects.toThrow(/"Spares" has no model/);
});

test('spaces after commas are padding, even if a quoted cell has none', async () => {
  const { notes, rows } = await inferred(saved('rows.csv', 'a, b, c\n1, "x, y","z"'));
  expect([notes, rows('Row')]).toEqual([[], [{ id: '1', a: 1, b: 'x, y', c: 'z' }]]);
});

describe('JSON', () => {
  test('keeps the numbers that a double would round, and only those', async () => {
    const text = `[{ "a": 98765432109876543.21, "b": 0.10000000000000001, "c": [1e-400], "d": 1e21 },
      { "a": 1e-7, "b": 2, "c": [], "d": 0.5 }]`;
    expect((await inferred(saved('rows.json', text))).rows('Row')).toMatchObject([
      { a: '98765432109876543.21', b: 0.1, c: [`0.${'0'.repeat(399)}1`], d: 1e21 },
      { a: '0.0000001' },
    ]);
  });

  test('does not leave out a list because its first item is null', async () => {
    const path = saved('x.json', { tools: [null, { n: 1 }], sheds: [{ n: 2 }] });
    await expect(inferModels(path)).rejects.toThrow(/"tools", row 1: expected an object/);
  });

  test.for([
    ['rows.json', JSON.stringify(Array(60).fill({ n: 1 }))],
    ['rows.json', Buffer.from(`\ufeff${JSON.stringify([{ 丢: Array(200).fill(0) }])}`, 'utf16le')],
    ['rows.jsonl', '{"n":1,"m":2}\n'.repeat(60)],
  ])('with more values than the limit is refused (%#)', async ([name, content]) => {
    const { cells } = limits;
    onTestFinished(() => void Object.assign(limits, { cells }));
    limits.cells = 100;
    await expect(inferModels(saved(name, content))).rejects.toThrow(/more than 100 values/);
  });

  test('past the limit is refused before its text can fill a small heap', () => {
    const path = saved('rows.json', `[{"€":[${'{},'.repeat(15_500_000)}{}]}]`);
    const program = `import { inferModels } from 'stagekit/backup';
      await inferModels(process.argv[1]).catch((error) => console.log(error.name));`;
    const flags = ['--max-old-space-size=64', '--input-type=module', '-e', program, path];
    expect(spawnSync(process.execPath, flags, { encoding: 'utf8' }).stdout).toBe('LimitError\n');
  });
});
