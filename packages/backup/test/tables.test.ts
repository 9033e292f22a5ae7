import * as fs from 'node:fs';
import { Readable } from 'node:stream';
import { FormatError, LimitError } from '@stagekit/core';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch-folder.js';
import { readTables } from '../src/tables/read-tables.js';
import { partsOf, zip } from './workbooks.js';

const cellsOf = ([{ rows }]) => rows.map(({ cells }) => cells);

describe('a text file', () => {
  function read(bytes, options, name = 'data.csv') {
    const path = scratchFolder()(name);
    fs.writeFileSync(path, bytes);
    return readTables(path, options);
  }
  const TEXT = 'name;price\né€;1,5\nb;2,5\n';

  test.for([
    ['semicolons', TEXT],
    ['tabs', TEXT.replaceAll(';', '\t')],
    ['bars', TEXT.replaceAll(';', '|')],
    ['commas', 'name,price\né€,"1,5"\n"b","2,5"'],
    ['a space after each comma', 'name, price\né€, "1,5"\nb, "2,5"'],
    ['a declared delimiter', `sep=~\r\n${TEXT.replaceAll(';', '~')}`],
    ['mixed line ends', 'name;price\r\né€;1,5\rb;2,5\n\n;\n\x1a'],
    ['a byte-order mark', `\ufeff${TEXT}`],
    ['UTF-16 with a mark', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
    ['UTF-16 without one', Buffer.from(TEXT, 'utf16le').swap16()],
    ['a named code page', Buffer.from(TEXT.replace('€', '\x80'), 'latin1'), 'windows-1252'],
  ])('is read with %s', async ([, bytes, encoding]) => {
    expect(cellsOf(await read(bytes, { encoding }))).toEqual([
      ['name', 'price'],
      ['é€', '1,5'],
      ['b', '2,5'],
    ]);
  });

  test('numbers its rows as a spreadsheet does', async () => {
    const rows = [
      { line: 1, cells: ['Stock, 2024'] },
      { line: 3, cells: ['a\nb', null] },
      { line: 4, cells: ['5" disk', '1,5'] },
      { line: 5, cells: ['c', '2,5'] },
    ];
    const text = 'Stock, 2024\n\n"a\nb";\n5" disk;1,5\nc;2,5';
    expect(await read(text)).toEqual([{ name: 'data', rows }]);
  });

  test.for([
    ['a,b;c\n1,2;3', {}, /by "," or by ";"\. .*delimiter/],
    [Buffer.from('a\né', 'latin1'), {}, /data\.csv:2: .*encoding/],
    ['a,b\n1,"2\n3,4', {}, /row 2: a quote is never closed/],
    ['a,b\r\n"x\ny",1\r\n2,"Big\r\n3,Small\r\n4,"Wide"\r\n', {}, /row 3: a quote is never closed/],
    ['a, b\n1, "Big\n2, "Wide"', {}, /row 2: a quote is never closed/],
    ['a::b\n1::"Big\n2::"Wide"', { delimiter: '::' }, /row 2: a quote is never closed/],
    [`5" disk,b\n${'1,2\n'.repeat(9)}`, { cells: 9, delimiter: ',' }, /limits\.cells/],
    ['PK\x03\x04', {}, /name it \.xlsx/],
    ['a,b\n1,2\n', { cells: 3 }, /limits\.cells/],
    ['a,b\n1,2\n', { fileBytes: 3 }, /limits\.fileBytes/],
    ['a', { sheet: 'Other' }, /no sheet "Other"/],
  ])('refusal %# says what to do', async ([bytes, options, message]) => {
    await expect(read(bytes, options)).rejects.toThrow(message);
  });
});

describe('a workbook', () => {
  async function written(sheet, more) {
    const path = scratchFolder()('book.xlsx');
    await zip(path, partsOf(sheet, more));
    return path;
  }
  const styles = `<numFmts><numFmt numFmtId="164" formatCode="[$-409]d\\ mmm"/>
    <numFmt numFmtId="165" formatCode="[Red]0.0&quot; days&quot;"/>
    <numFmt numFmtId="166" formatCode="00000"/></numFmts>
    <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
    <cellXfs>${[0, 14, 164, 165, 166, 46].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs>`;
  const strings = '<si><r><t>ri</t></r><r><t>ch_x000D_</t></r><rPh><t>guide</t></rPh></si>';

  test.for([
    ['<c t="s"><v>0</v></c>', 'rich\r'],
    ['<c t="inlineStr"><is><t>a &amp; b</t></is></c>', 'a & b'],
    ['<c><f>1+2</f><v>3</v></c>', 3],
    ['<c t="str"><f>"a"</f><v>a</v></c>', 'a'],
    ['<c t="b"><v>0</v></c>', false],
    ['<c t="e"><v>#N/A</v></c>', '#N/A'],
    ['<c t="d"><v>2024-05-31T09:30:00</v></c>', new Date('2024-05-31T09:30Z')],
    ['<c s="1"><v>45443.5</v></c>', new Date('2024-05-31T12:00Z')],
    ['<c s="2"><v>1</v></c>', new Date('1900-01-01')],
    ['<c s="1"><v>1</v></c>', new Date('1904-01-02'), '<workbookPr date1904="1"/>'],
    ['<c s="3"><v>2</v></c>', 2],
    ['<c s="4"><v>501</v></c>', '00501'],
    ['<c s="5"><v>1.5</v></c>', '36:00:00'],
  ])('reads %s', async ([cell, value, settings]) => {
    const path = await written(`<row r="7"><c r="B7"/>${cell}</row>`, {
      strings,
      styles,
      settings,
    });
    const rows = [{ line: 7, cells: [null, null, value] }];
    expect(await readTables(path)).toMatchObject([{ name: 'Data', rows }]);
  });

  test('gives a value that is merged down a column to each of its rows', async () => {
    const row = (...cells) =>
      `<row>${cells.map((n) => (n ? `<c><v>${n}</v></c>` : '<c/>')).join('')}</row>`;
    const rows = [row(9), row(1, 0, 7), row(2), row(), row(3), row(4)].join('');
    const merges = '<mergeCell ref="A1:C1"/><mergeCell ref="C2:D5"/><mergeCell ref="B2:B6"/>';
    const path = await written(`${rows}<mergeCells>${merges}</mergeCells>`);
    expect(cellsOf(await readTables(path))).toEqual([
      [9],
      [1, null, 7],
      [2, null, 7],
      [3, null, 7],
      [4],
    ]);
  });

  test.for([
    ['<row><c><f>1+2</f></c></row>', /"Data", row 1, column A: its formula has no saved result/],
    ['<row><c r="B1" t="s"><v>9</v></c></row>', /column B: its text is missing/],
    ['<row><c r="ZZZZZZZ1"><v>1</v></c></row>', /out of place/],
    ['<row><c><v>1</v>', /damaged/],
    [
      '<row><c><v>1</v></c></row>'.repeat(999) + '<mergeCell ref="A1:A999"/>'.repeat(999),
      /limits\.cells/,
    ],
    ['<a>'.repeat(1000), /nests too deeply/],
    ['<row><c r="XFD1"><v>1</v></c></row>'.repeat(9), /limits\.cells/],
  ])('refusal %# says what is wrong', async ([sheet, message]) => {
    await expect(readTables(await written(sheet), { cells: 100_000 })).rejects.toThrow(message);
  });

  test('that unzips to gigabytes is refused unread, whatever size it declares', async () => {
    const spaces = Buffer.alloc(1 << 20, ' ');
    const path = await written(Readable.from(Array(60).fill(spaces)));
    await expect(readTables(path)).rejects.toThrow(/limits\.unzipRatio/);

    const bytes = fs.readFileSync(path);
    const declare = (size) => {
      bytes.writeUInt32LE(size, bytes.lastIndexOf('xl/data.xml') - 22);
      fs.writeFileSync(path, bytes);
      return readTables(path);
    };
    await expect(declare(4e9)).rejects.toThrow(LimitError);
    await expect(declare(1000)).rejects.toThrow(FormatError);
    await expect(declare(1000)).rejects.toThrow(/too many bytes/);
  });
});
