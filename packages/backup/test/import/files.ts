import { writeFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import Database from 'better-sqlite3';
import { Stage } from 'stagekit';
import { inferModels } from 'stagekit/backup';
import { ZipFile } from 'yazl';
import { scratchFolder } from '../../../../test/support/scratch-folder.js';

/** Saves a file that lasts as long as the test. Anything but text or bytes is saved as JSON. */
export function saved(name, content) {
  const path = scratchFolder()(name);
  const isRaw = typeof content === 'string' || content instanceof Uint8Array;
  writeFileSync(path, isRaw ? content : JSON.stringify(content, null, 1));
  return path;
}

/** A SQLite file made by this SQL. */
export function database(sql) {
  const path = scratchFolder()('source.sqlite');
  const db = new Database(path);
  db.pragma('foreign_keys = off');
  db.exec(sql);
  db.close();
  return path;
}

function cellXml(value) {
  if (value === null) return '<c/>';
  if (value instanceof Date) return `<c t="d"><v>${value.toISOString()}</v></c>`;
  if (typeof value === 'string') return `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  return `<c${typeof value === 'boolean' ? ' t="b"' : ''}><v>${Number(value)}</v></c>`;
}

/** The bytes of a workbook with these rows in these sheets. */
export function workbook(sheets) {
  const office = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const names = Object.keys(sheets);
  const each = (write) => names.map(write).join('');
  const link = (id, type, target) =>
    `<Relationship Id="${id}" Type="${office}/${type}" Target="${target}"/>`;
  const parts = {
    '_rels/.rels': `<Relationships>${link('r', 'officeDocument', 'xl/workbook.xml')}</Relationships>`,
    'xl/workbook.xml': `<workbook xmlns:r="${office}"><sheets>${each((name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="r${at}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, at) => link(`r${at}`, 'worksheet', `worksheets/${at}.xml`))}</Relationships>`,
  };
  names.forEach((name, at) => {
    const rows = sheets[name].map((row) => `<row>${row.map(cellXml).join('')}</row>`).join('');
    parts[`xl/worksheets/${at}.xml`] = `<worksheet><sheetData>${rows}</sheetData></worksheet>`;
  });
  const zip = new ZipFile();
  const plain = { compress: false, mtime: new Date('2025-01-01') };
  for (const [name, xml] of Object.entries(parts)) zip.addBuffer(Buffer.from(xml), name, plain);
  zip.end();
  return buffer(zip.outputStream);
}

/** Infers models and commits the data. `rows(name)` gives a model's instances in stored form. */
export async function inferred(path, options = {}) {
  const inference = await inferModels(path, options);
  const stage = await Stage.open(inference.models);
  stage.replace(inference.instances);
  await stage.commit();
  return { ...inference, stage, rows: (name) => rowsOf(stage, inference.models[name]) };
}

export const rowsOf = (stage, model) => JSON.parse(JSON.stringify(stage.all(model)));
