import { buffer } from 'node:stream/consumers';
import { FormatError, type Json, type Row, type Stage } from '@stagekit/core';
import { type Criteria, EXPORT_FORMATS, type Standpoint } from '../../../shared/questions.js';
import { matching } from '../matching.js';
import { Snapshot, type Table } from '../snapshot.js';
import { bytesOf } from './bytes.js';
import { csvOf } from './csv.js';
import { cellOf, type Sheet, textCell } from './sheet.js';
import { workbookOf } from './workbook.js';

interface Request {
  readonly format: (typeof EXPORT_FORMATS)[number];
  readonly criteria: Criteria;
  readonly standpoint: Standpoint;
}

/** Reads all that it needs of the rows before it returns, as a snapshot requires. */
type Writer = (table: Table, rows: readonly Row[]) => Promise<BodyInit>;

function sheetOf({ name, columns }: Table, rows: readonly Row[]): Sheet {
  return {
    name,
    header: ['id', ...columns.map((column) => column.name)],
    rows: rows.map((row) => [
      textCell(row[0]),
      ...columns.map((column) => cellOf(column, row[column.slot] as Json)),
    ]),
  };
}

const WRITERS: Record<Request['format'], Writer> = {
  xlsx: (table, rows) => workbookOf(sheetOf(table, rows)),
  csv: (table, rows) => buffer(bytesOf(csvOf(sheetOf(table, rows)))),
  json(table, rows) {
    const lines = rows.map(
      (row, at) =>
        `${at > 0 ? ',' : ''}\n  ${JSON.stringify({ id: row[0], ...table.valuesOf(row) })}`,
    );
    return buffer(bytesOf(['[', ...lines, '\n]\n']));
  },
};

/** The rows that some criteria leave, in their order, as the contents of one file. */
export async function exportRows(stage: Stage, request: Request): Promise<BodyInit> {
  if (!EXPORT_FORMATS.includes(request?.format) || !request.criteria || !request.standpoint) {
    const formats = EXPORT_FORMATS.join(', ');
    throw new FormatError(`Send criteria, a standpoint and one of the formats ${formats}.`);
  }
  const { format, criteria, standpoint } = request;
  return Snapshot.read(stage, standpoint, (snapshot) =>
    WRITERS[format](snapshot.table(criteria.model), matching(snapshot, criteria)),
  );
}
