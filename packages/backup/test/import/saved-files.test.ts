import { model, Stage, t } from 'stagekit';
import { importFile, inferModels } from 'stagekit/backup';
import { describe, expect, test } from 'vitest';
import { inferred, rowsOf, saved, workbook } from './files.js';

class Sale extends model('Sale', {
  name: t.string(),
  day: t.day(),
  amount: t.number(),
  paid: t.boolean(),
}) {}

const EXPECTED = [
  { id: '1', name: 'Zoë', day: '2025-04-03', amount: 1234.5, paid: true },
  { id: '2', name: 'Œuvre', day: '2025-12-24', amount: -2, paid: false },
];
const lines = (first, second, header = 'id,name,day,amount,paid') =>
  `${header}\n${first}\n${second}\n`;
const CLEAN = lines('1,Zoë,2025-04-03,1234.5,true', '2,Œuvre,2025-12-24,-2,false');
const dates = (a, b) => CLEAN.replace('2025-04-03', `"${a}"`).replace('2025-12-24', `"${b}"`);
const amounts = (a, b) => CLEAN.replace('1234.5', `"${a}"`).replace(',-2,', `,"${b}",`);

async function bothWays(path, options = {}) {
  const stage = await Stage.open({ Sale });
  await importFile(stage, path, options);
  expect(rowsOf(stage, Sale)).toEqual(EXPECTED);
  expect((await inferred(path, options)).rows('Sale')).toEqual(EXPECTED);
}

describe('gives the same as a clean file', () => {
  test.each(
    Object.entries({
      clean: CLEAN,
      'a byte-order mark and CRLF': `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`,
      'UTF-16 and tabs': Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf16le'),
      'German Excel': lines(
        '1;Zoë;03.04.2025;1.234,50;WAHR',
        '2;Œuvre;24.12.2025;-2;FALSCH',
        'id;name;day;amount;paid',
      ),
      'header case and spaces': CLEAN.replace(/.*/, ' ID , Name,DAY ,Amount,Paid'),
      'spaces after commas': CLEAN.replaceAll(',', ', '),
      'empty rows and columns': `\n${CLEAN.replaceAll('\n', ',,\n,,,\n')}`,
      'a title': `Sales report\nExported,2025-12-31\n\n${CLEAN}`,
      'a total': `${CLEAN}Total,,,1232.5,\n`,
      'a code fence': `\`\`\`csv\n${CLEAN}\`\`\`\n`,
      'ids from a data frame': CLEAN.replace(/^(\d),/gm, '$1.0,'),
      'yes and no': CLEAN.replace('true', 'Yes').replace('false', 'No'),
      'month first': dates('4/3/2025', '12/24/2025'),
      'short years': dates('03/04/25', '24/12/25'),
      'month names': dates('Thursday, April 3rd, 2025', '24-Dec-25'),
      'other languages': dates('3 avril 2025', '2025年12月24日'),

      accounting: amounts('1,234.50', '(2)'),
      'French spaces': amounts('1\u202f234,5', '−2'),
      'Swiss marks and a late minus': amounts("1'234.5", '2-'),
      'wide digits and exponents': amounts('１２３４．５', '-2.0E+00'),
    }),
  )('%s', (_, content) => bothWays(saved('sales.csv', content)));

  test.for([
    ['4/3/2025 12:00 AM', '12/24/2025 12:00 AM'],
    ['2025-04-03T02:00:00+02:00', 'Wed, 24 Dec 2025 00:00:00 GMT'],
  ])('times such as %s', async ([first, second]) => {
    const path = saved('sales.csv', dates(first, second));
    const expected = EXPECTED.map((sale) => ({ ...sale, day: `${sale.day}T00:00:00.000Z` }));
    const Timed = model('Sale', { ...Sale.fields, day: t.date() });
    const stage = await Stage.open({ Timed });
    await importFile(stage, path);
    expect(rowsOf(stage, Timed)).toEqual(expected);
    expect((await inferred(path)).rows('Sale')).toEqual(expected);
  });

  test('a code page, once it is named', async () => {
    const path = saved('sales.csv', Buffer.from(CLEAN.replace('Œ', '\x8c'), 'latin1'));
    await expect(inferModels(path)).rejects.toThrow(/encoding: 'windows-1252'/);
    await bothWays(path, { encoding: 'windows-1252' });
  });

  test('a workbook with typed and spelled cells', async () =>
    bothWays(
      saved(
        'x.xlsx',
        await workbook({
          Sales: [
            ['Report'],
            [],
            ['Id', 'Name', 'Day', 'Amount', 'Paid'],
            [1, 'Zoë', new Date('2025-04-03'), 1234.5, true],
            [2, 'Œuvre', '24/12/2025', '-2', 'FALSE'],
          ],
          Empty: [],
        }),
      ),
    ));

  test('JSON in UTF-16, and JSON Lines', async () => {
    await bothWays(
      saved('sales.json', Buffer.from(`\ufeff${JSON.stringify(EXPECTED)}`, 'utf16le')),
    );
    await bothWays(saved('sales.jsonl', EXPECTED.map((row) => JSON.stringify(row)).join('\r\n')));
  });
});

describe('never guesses silently', () => {
  test.each([
    [
      '03/04/2025',
      /row 2, column "x": "03\/04\/2025" may be 2025-04-03 or 2025-03-04.*dateOrder/,
      { dateOrder: 'mdy' },
      '2025-03-04',
    ],
    ['1.234', /may be 1.234 or 1234.*decimal/, { decimal: ',' }, 1234],
    ['"1,234"', /may be 1234 or 1.234.*decimal/, { decimal: '.' }, 1234],
  ])('%s needs an option', async (cell, message, options, value) => {
    const path = saved('rows.csv', `id;x\n1;${cell}`);
    await expect(inferModels(path)).rejects.toThrow(message);
    expect((await inferred(path, options)).rows('Row')[0].x).toBe(value);
  });

  test('another column can settle it, and that is said', async () => {
    const { rows, notes } = await inferred(saved('rows.csv', 'a,b\n03/04/2025,12/31/2025'));
    expect(rows('Row')[0].a).toBe('2025-03-04');
    expect(notes).toEqual([expect.stringMatching(/rows.a: going by the other columns/)]);
  });

  test.each([
    [
      ['007', '12'],
      ['007', '12'],
    ],
    [
      ['NO', 'NO'],
      ['NO', 'NO'],
    ],
    [
      ['1.2.10', '1.3.11'],
      ['1.2.10', '1.3.11'],
    ],
    [
      ['$5', '€5'],
      ['$5', '€5'],
    ],
    [
      ['13/01/2025', '01/13/2025'],
      ['13/01/2025', '01/13/2025'],
    ],
    [
      ['2025-02-30', '2025-02-28'],
      ['2025-02-30', '2025-02-28'],
    ],
    [
      ['$5.10', '-$0.5'],
      ['5.10', '-0.5'],
    ],
    [
      ['12.5%', '7%'],
      [0.125, 0.07],
    ],
    [
      ['9007199254740993', '1'],
      ['9007199254740993', '1'],
    ],
    [
      ['0.12345678901234567891', '1'],
      ['0.12345678901234567891', '1'],
    ],
    [
      ['0.30000000000000004', 'n/a'],
      [0.1 + 0.2, null],
    ],
  ])('the cells %j are %j', async (cells, values) => {
    const { rows } = await inferred(saved('rows.csv', `id,x\n1,${cells[0]}\n2,${cells[1]}`));
    expect(rows('Row').map(({ x }) => x)).toEqual(values);
  });

  test('a line above two columns is not their header', async () => {
    const { rows, notes } = await inferred(saved('rows.csv', 'As of,2025-01-31\nfirm,size\nEni,2'));
    expect(rows('Row')).toEqual([{ id: '1', firm: 'Eni', size: 2 }]);
    expect(notes).toEqual([expect.stringMatching(/header is in row 2/)]);
  });

  test('a firm called Total is a row', async () => {
    const { rows } = await inferred(saved('rows.csv', 'firm,size\nShell,3\nEni,2\nTotal,4'));
    expect(rows('Row')).toHaveLength(3);
  });

  test('a number is not taken for a date', async () => {
    const path = saved('sales.csv', dates('45750', '46015'));
    await expect(importFile(await Stage.open({ Sale }), path)).rejects.toThrow(/may count days/);
    expect((await inferModels(path)).notes).toEqual([expect.stringMatching(/If they are dates/)]);
  });

  test.each([
    ['rows.csv', '1,2\n3,4', /row 1: this looks like data.*headerRow/],
    ['rows.json', '[\n{"a": 1},\n{"a": 2},\n{"a": NaN}\n]', /rows.json:4: this is not valid JSON/],
    ['rows.json', '[{"a": 1}, 2]', /row 2: expected an object/],
    ['rows.json', '', /holds no data/],
    ['rows.json', '['.repeat(100_000), /nests more than/],
    [
      'rows.csv',
      Array.from({ length: 2000 }, (_, at) => `c${at}`).join(),
      /more than 1500 columns/,
    ],
    ['rows.xls', 'old', /Save it as one of those/],
  ])('a bad %s is refused (%#)', async (name, content, message) => {
    await expect(inferModels(saved(name, content))).rejects.toThrow(message);
  });
});
