import { buffer } from 'node:stream/consumers';
import { FormatError } from '@stagekit/core';
import { ZipFile } from 'yazl';
import { bytesOf } from './bytes.js';
import { type Cell, type Sheet, textCell } from './sheet.js';

const MOST_ROWS = 1_048_575;
const LONGEST_TEXT = 32_767;
const LONGEST_NAME = 31;
const MOST_DIGITS = 15;
const DAY = 86_400_000;
/** The number that a workbook gives to 1 January 1970. */
const EPOCH = 25_569;
/** Programs disagree about the days before 1 March 1900, and have none after 9999. */
const [FIRST_DAY, END_DAY] = [61, 2_958_466];

const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const MEDIA = 'application/vnd.openxmlformats';

/** Places in the `cellXfs` of the styles. */
const STYLE = { text: 1, date: 2, day: 3 } as const;
const STYLES =
  `<styleSheet xmlns="${MAIN}"><numFmts>` +
  '<numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd\\ hh:mm:ss"/>' +
  '<numFmt numFmtId="165" formatCode="yyyy\\-mm\\-dd"/></numFmts>' +
  '<fonts><font><sz val="11"/><name val="Calibri"/></font></fonts>' +
  '<fills><fill><patternFill patternType="none"/></fill></fills><borders><border/></borders>' +
  '<cellStyleXfs><xf/></cellStyleXfs><cellXfs>' +
  [0, 49, 164, 165].map((id) => `<xf numFmtId="${id}" xfId="0" applyNumberFormat="1"/>`).join('') +
  '</cellXfs><cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>';

/** What XML cannot hold, and text that looks like the workbook's spelling of that. */
const UNWRITABLE = /[^\P{Cc}\t\n]|[\p{Cs}\ufffe\uffff]|_(?=x[\da-f]{4}_)/giu;

function escaped(text: string): string {
  return text
    .replace(UNWRITABLE, (sign) => `_x${sign.charCodeAt(0).toString(16).padStart(4, '0')}_`)
    .replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** A value that a workbook would round or misread is written as text. */
function cellXml(cell: Cell): string {
  if (!cell) return '<c/>';
  const { kind, text } = cell;
  if (kind === 'boolean') return `<c t="b"><v>${Number(text === 'true')}</v></c>`;
  if (kind === 'numeral' && text.replace(/\D/g, '').length <= MOST_DIGITS)
    return `<c><v>${text}</v></c>`;
  if (kind === 'date' || kind === 'day') {
    const days = Date.parse(text) / DAY + EPOCH;
    if (days >= FIRST_DAY && days < END_DAY) return `<c s="${STYLE[kind]}"><v>${days}</v></c>`;
  }
  return `<c s="${STYLE.text}" t="inlineStr"><is><t xml:space="preserve">${escaped(text)}</t></is></c>`;
}

function* sheetXml({ header, rows }: Sheet): Generator<string> {
  yield `<worksheet xmlns="${MAIN}"><sheetViews><sheetView workbookViewId="0">`;
  yield '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView>';
  yield `</sheetViews><cols><col min="1" max="${header.length}" width="20" customWidth="1"/></cols>`;
  yield '<sheetData>';
  for (const [at, row] of [header.map(textCell), ...rows].entries())
    yield `<row r="${at + 1}">${row.map(cellXml).join('')}</row>`;
  yield '</sheetData></worksheet>';
}

function relationsXml(targets: Readonly<Record<string, string>>): string {
  const links = Object.entries(targets).map(
    ([type, target]) =>
      `<Relationship Id="${type}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${links.join('')}</Relationships>`;
}

function checkFit({ header, rows }: Sheet): void {
  const refuse = (reason: string): never => {
    throw new FormatError(`${reason} Export CSV or JSON.`);
  };
  if (rows.length > MOST_ROWS) refuse('These are more rows than a sheet of Excel holds.');
  for (const row of rows) {
    const at = row.findIndex((cell) => cell && cell.text.length > LONGEST_TEXT);
    if (at >= 0) refuse(`The ${header[at]} of ${row[0]?.text} is too long for a cell of Excel.`);
  }
}

/** A sheet as an Excel file. Text is in cells of the text type, which are never run. */
export function workbookOf(sheet: Sheet): Promise<BodyInit> {
  checkFit(sheet);
  // Excel keeps the name History for a sheet of its own.
  const name = escaped(sheet.name.replace(/^history$/i, '$&_').slice(0, LONGEST_NAME));
  const types = Object.entries({ workbook: 'sheet.main', rows: 'worksheet', styles: 'styles' }).map(
    ([part, type]) =>
      `<Override PartName="/xl/${part}.xml" ContentType="${MEDIA}-officedocument.spreadsheetml.${type}+xml"/>`,
  );
  const parts = {
    '[Content_Types].xml':
      `<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
      `<Default Extension="rels" ContentType="${MEDIA}-package.relationships+xml"/>${types.join('')}</Types>`,
    '_rels/.rels': relationsXml({ officeDocument: 'xl/workbook.xml' }),
    'xl/workbook.xml':
      `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews>` +
      `<sheets><sheet name="${name}" sheetId="1" r:id="worksheet"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relationsXml({ worksheet: 'rows.xml', styles: 'styles.xml' }),
    'xl/styles.xml': STYLES,
  };
  const zip = new ZipFile();
  for (const [path, xml] of Object.entries(parts)) zip.addBuffer(Buffer.from(xml), path);
  zip.addReadStream(bytesOf(sheetXml(sheet)), 'xl/rows.xml');
  zip.end();
  return buffer(zip.outputStream);
}
