import type { Column, PlannedTable } from '../sheets/plan-tables.js';
import { quoted } from '../sheets/quoting.js';
import { type Cell, MOST_PLACES } from '../sheets/write-cell.js';
import { columnLetters } from '../tables/raw-table.js';

/** The first line of every XML part. */
export const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
/** The namespace of sheets, styles and the workbook. */
export const MAIN = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';

const CHUNK_LENGTH = 1 << 18;
const SAMPLE_ROWS = 100;
const FIRST_CUSTOM_FORMAT = 164;

/** A style's index is that of its number format. */
const FORMATS = [
  'General',
  '@',
  'yyyy\\-mm\\-dd\\ hh:mm:ss',
  'yyyy\\-mm\\-dd',
  ...Array.from({ length: MOST_PLACES + 1 }, (_, places) => (0).toFixed(places)),
];
const STYLE = { other: 0, text: 1, date: 2, day: 3, places: 4, header: FORMATS.length };

/** Text as XML content or an attribute's value. */
export function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** The part that holds the styles. */
export function stylesXml(): string {
  const ids = FORMATS.map((_, at) => [0, 49][at] ?? FIRST_CUSTOM_FORMAT + at);
  const custom = FORMATS.map((code, at) => `<numFmt numFmtId="${ids[at]}" formatCode="${code}"/>`);
  const style = (format: number, font: number): string =>
    `<xf numFmtId="${format}" fontId="${font}" fillId="0" borderId="0" xfId="0" ` +
    'applyNumberFormat="1" applyFont="1"/>';
  const font = '<sz val="11"/><name val="Calibri"/>';
  return (
    `${DECLARATION}<styleSheet xmlns="${MAIN}">` +
    `<numFmts count="${custom.length - STYLE.date}">${custom.slice(STYLE.date).join('')}</numFmts>` +
    `<fonts count="2"><font>${font}</font><font><b/>${font}</font></fonts>` +
    '<fills count="2"><fill><patternFill patternType="none"/></fill>' +
    '<fill><patternFill patternType="gray125"/></fill></fills>' +
    '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>' +
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>' +
    `<cellXfs count="${ids.length + 1}">${ids.map((id) => style(id, 0)).join('')}${style(49, 1)}` +
    '</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/>' +
    '</cellStyles></styleSheet>'
  );
}

function cellXml(address: string, cell: Cell, textStyle: number): string {
  if (cell === null) return '';
  if (typeof cell === 'number') return `<c r="${address}"><v>${cell}</v></c>`;
  if (typeof cell === 'boolean') return `<c r="${address}" t="b"><v>${Number(cell)}</v></c>`;
  if (typeof cell === 'string') {
    const text = `<t${cell.includes('\n') ? ' xml:space="preserve"' : ''}>${escaped(cell)}</t>`;
    return `<c r="${address}" s="${textStyle}" t="inlineStr"><is>${text}</is></c>`;
  }
  const style = typeof cell.format === 'string' ? STYLE[cell.format] : STYLE.places + cell.format;
  return `<c r="${address}" s="${style}"><v>${cell.value}</v></c>`;
}

/** Widths that fit the first rows, and styles under which what a person types keeps its kind. */
function columnsXml(columns: readonly Column[], rows: Iterable<Cell[]>): string {
  const widths = columns.map(({ header, holds }) =>
    holds === 'date' ? 18 : Math.max(header.length + 2, holds === 'day' ? 10 : 0),
  );
  let sampled = 0;
  for (const row of rows) {
    row.forEach((cell, at) => {
      const shown = typeof cell === 'object' ? cell?.value.toFixed(2) : String(cell);
      widths[at] = Math.max(widths[at] ?? 0, shown?.length ?? 0);
    });
    if (++sampled === SAMPLE_ROWS) break;
  }
  const list = columns.map(({ holds }, at) => {
    const width = Math.min(Math.max(widths[at] ?? 0, 8), 48) + 2;
    return `<col min="${at + 1}" max="${at + 1}" width="${width}" style="${STYLE[holds]}" customWidth="1"/>`;
  });
  return `<cols>${list.join('')}</cols>`;
}

/** The XML of a sheet in pieces, under a bold header that stays in view. */
export function* sheetXml({
  columns,
  rows,
}: Pick<PlannedTable, 'columns' | 'rows'>): Generator<string> {
  const letters = columns.map((_, at) => columnLetters(at));
  let line = 0;
  const rowXml = (cells: readonly Cell[], textStyle: number): string => {
    const number = String(++line);
    let xml = `<row r="${number}">`;
    cells.forEach((cell, at) => {
      xml += cellXml(letters[at] + number, cell, textStyle);
    });
    return `${xml}</row>`;
  };
  const headers = columns.map(({ header }) => (header ? quoted(header, 'typed') : null));
  let chunk =
    `${DECLARATION}<worksheet xmlns="${MAIN}"><sheetViews><sheetView workbookViewId="0">` +
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView>' +
    `</sheetViews>${columnsXml(columns, rows())}<sheetData>${rowXml(headers, STYLE.header)}`;
  for (const row of rows()) {
    chunk += rowXml(row, STYLE.text);
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  const all = `A1:${letters.at(-1)}${line}`;
  yield `${chunk}</sheetData><ignoredErrors><ignoredError sqref="${all}" numberStoredAsText="1"/>`;
  yield '</ignoredErrors></worksheet>';
}
