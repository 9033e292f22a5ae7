import { createWriteStream } from 'node:fs';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { openPromise } from 'yauzl';
import { ZipFile } from 'yazl';

/** Zips parts, each given as text or as a stream. */
export async function zip(path, parts) {
  const file = new ZipFile();
  for (const [name, part] of Object.entries(parts)) {
    if (typeof part === 'string') file.addBuffer(Buffer.from(part), name);
    else file.addReadStream(part, name, { compressionLevel: 1 });
  }
  file.end();
  await pipeline(file.outputStream, createWriteStream(path));
}

/** The text of each part of a workbook. */
export async function unzip(path) {
  const file = await openPromise(path);
  const parts = {};
  for await (const entry of file.eachEntry()) {
    parts[entry.fileName] = await text(await file.openReadStreamPromise(entry));
  }
  return parts;
}

const link = (id, type, target) => `<Relationship Id="${id}" Type="x/${type}" Target="${target}"/>`;

/** The parts of a workbook with one sheet, named Data. */
export function partsOf(sheet, { strings = '', styles = '', settings = '' } = {}) {
  return {
    '_rels/.rels': `<Relationships>${link('a', 'officeDocument', '/xl/book.xml')}</Relationships>`,
    'xl/book.xml': `<x:workbook>${settings}<x:sheet name="Data" r:id="a"/></x:workbook>`,
    'xl/_rels/book.xml.rels': `<Relationships>${link('a', 'worksheet', 'data.xml')}
      ${link('b', 'sharedStrings', 'strings.xml')}${link('c', 'styles', 'styles.xml')}</Relationships>`,
    'xl/data.xml': typeof sheet === 'string' ? `<worksheet>${sheet}</worksheet>` : sheet,
    'xl/strings.xml': `<sst>${strings}</sst>`,
    'xl/styles.xml': `<styleSheet>${styles}</styleSheet>`,
  };
}
