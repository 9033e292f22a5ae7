import { type PassThrough, Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import type { PlannedTable } from '../sheets/plan-tables.js';
import { checkUnzipped } from '../tables/archive.js';
import { DECLARATION, escaped, MAIN, sheetXml, stylesXml } from './sheet-xml.js';

/** A tab of a workbook. */
export type Sheet = Pick<PlannedTable, 'table' | 'columns' | 'rows'>;

const PACKAGE = 'http://schemas.openxmlformats.org/package/2006';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const MEDIA = 'application/vnd.openxmlformats';
/** A fixed time, so that the same stage gives the same bytes. */
const ENTRY = { mtime: new Date(2000, 0, 1), forceDosTimestamp: true, compressionLevel: 4 };

const sheetPart = (at: number): string => `worksheets/sheet${at + 1}.xml`;

function relationsXml(links: readonly (readonly [type: string, target: string])[]): string {
  const list = links.map(
    ([type, target], at) =>
      `<Relationship Id="rId${at + 1}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
  );
  return `${DECLARATION}<Relationships xmlns="${PACKAGE}/relationships">${list.join('')}</Relationships>`;
}

function partsOf(sheets: readonly Sheet[]): [name: string, xml: Iterable<string>][] {
  const links = [
    ...sheets.map((_, at) => ['worksheet', sheetPart(at)] as const),
    ['styles', 'styles.xml'] as const,
  ];
  const types = [['sheet.main', 'workbook.xml'], ...links].map(
    ([type, part]) =>
      `<Override PartName="/xl/${part}" ContentType="${MEDIA}-officedocument.spreadsheetml.${type}+xml"/>`,
  );
  const contentTypes =
    `${DECLARATION}<Types xmlns="${PACKAGE}/content-types">` +
    `<Default Extension="rels" ContentType="${MEDIA}-package.relationships+xml"/>` +
    `<Default Extension="xml" ContentType="application/xml"/>${types.join('')}</Types>`;
  const tabs = sheets.map(
    ({ table }, at) => `<sheet name="${escaped(table)}" sheetId="${at + 1}" r:id="rId${at + 1}"/>`,
  );
  const workbook =
    `${DECLARATION}<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}">` +
    `<bookViews><workbookView/></bookViews><sheets>${tabs.join('')}</sheets></workbook>`;
  return [
    ['[Content_Types].xml', [contentTypes]],
    ['_rels/.rels', [relationsXml([['officeDocument', 'xl/workbook.xml']])]],
    ['xl/workbook.xml', [workbook]],
    ['xl/_rels/workbook.xml.rels', [relationsXml(links)]],
    ['xl/styles.xml', [stylesXml()]],
    ...sheets.map((sheet, at): [string, Iterable<string>] => [
      `xl/${sheetPart(at)}`,
      sheetXml(sheet),
    ]),
  ];
}

/** The bytes of a workbook as they are made. It fails if a restore would refuse its size. */
export async function* writeWorkbook(
  path: string,
  sheets: readonly Sheet[],
): AsyncGenerator<Buffer> {
  const zip = new ZipFile();
  const output = zip.outputStream as PassThrough;
  const fail = (error: Error): unknown => output.destroy(error);
  let [zipped, unzipped] = [0, 0];

  function* bytesOf(xml: Iterable<string>): Generator<Buffer> {
    for (const text of xml) {
      const bytes = Buffer.from(text);
      unzipped += bytes.length;
      checkUnzipped(path, { zipped: Infinity, unzipped });
      yield bytes;
    }
  }

  zip.on('error', fail);
  for (const [name, xml] of partsOf(sheets)) {
    zip.addReadStreamLazy(name, ENTRY, (give) =>
      give(null, Readable.from(bytesOf(xml), { objectMode: false }).on('error', fail)),
    );
  }
  zip.end();
  for await (const bytes of output) {
    zipped += bytes.length;
    yield bytes;
  }
  checkUnzipped(path, { zipped, unzipped });
}
