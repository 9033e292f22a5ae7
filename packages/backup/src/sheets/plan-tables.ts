import {
  type FieldDescription,
  type InstanceRecord,
  type Json,
  backRepoKit as kit,
} from '@stagekit/core';
import type { Contents } from '../format.js';
import { type KnownModel, knownModels } from '../stored/known-model.js';
import { type Listed, tableNamer } from './manifest.js';
import { CELL_LENGTH, type Medium, piecesOf, quoted, SURE_LENGTH } from './quoting.js';
import { type Cell, cellWriter } from './write-cell.js';

/** The header of the column that holds insertion order. No field's name has a dot. */
export const NUMBER_COLUMN = 'no.';

/** A column, and the kind of cell that a person would type into it. */
export interface Column {
  readonly header: string;
  readonly holds: 'text' | 'date' | 'day' | 'other';
}

/** A sheet or a CSV file that is ready to be written. */
export interface PlannedTable extends Listed {
  readonly columns: readonly Column[];
  /** How many rows there are under the header. */
  readonly size: number;
  rows(): Iterable<Cell[]>;
}

/** The columns of one field. */
interface Span {
  readonly columns: readonly Column[];
  put(record: InstanceRecord, row: Cell[]): void;
}

const NOT_TEXT = ['int', 'number', 'duration', 'bigint', 'decimal', 'boolean'];

/** A field has one column, and more (`body.2`, `body.3`) if a value is too long for a cell. */
function valueSpan(
  field: FieldDescription,
  records: readonly InstanceRecord[],
  medium: Medium,
): Span {
  const { name, kind } = field;
  const write = cellWriter(field, medium);
  const split = (cell: Cell): Cell[] =>
    typeof cell === 'string' && cell.length > CELL_LENGTH ? piecesOf(cell, medium) : [cell];
  let width = 1;
  for (const { values } of records) {
    const stored = values[name] as Json;
    const mayBeLong = typeof stored === 'string' ? stored.length > SURE_LENGTH : stored !== null;
    if (mayBeLong && !NOT_TEXT.includes(kind)) width = Math.max(width, split(write(stored)).length);
  }
  const isDated = kind === 'date' || kind === 'day';
  const holds = isDated ? kind : NOT_TEXT.includes(kind) ? 'other' : 'text';
  return {
    columns: Array.from({ length: width }, (_, at) => ({
      header: at === 0 ? name : `${name}.${at + 1}`,
      holds,
    })),
    put({ values }, row) {
      const cells = split(write(values[name] as Json));
      for (let at = 0; at < width; at++) row.push(cells[at] ?? null);
    },
  };
}

/** The column beside a ref that shows whom it refers to, such as `artist.label`. */
function labelSpan(ref: string, target: KnownModel, targets: readonly InstanceRecord[]): Span[] {
  const label = target.fields.find(({ name }) => name === target.label);
  if (label?.kind !== 'string') return [];
  const labels = new Map(targets.map(({ id, values }) => [id, values[label.name]]));
  const put: Span['put'] = ({ values }, row) => {
    const text = labels.get(values[ref] as string);
    row.push(typeof text === 'string' && text.length <= SURE_LENGTH ? quoted(text, 'typed') : null);
  };
  return [{ columns: [{ header: `${ref}.label`, holds: 'text' }], put }];
}

/** A table for each model, and more for one that has over `mostRows` instances. */
export function planTables(contents: Contents, medium: Medium, mostRows: number): PlannedTable[] {
  // Loaders list a module's exports in different orders, and the files should not depend on that.
  const models = knownModels(contents.models).sort((a, b) => (a.name < b.name ? -1 : 1));
  const groups = new Map(
    models.map((model) => [
      model.name,
      { model, records: [] as InstanceRecord[], numbers: [] as number[] },
    ]),
  );
  let number = 0;
  for (const record of contents.records) {
    number++;
    const group = groups.get(record.model);
    group?.records.push(record);
    group?.numbers.push(number);
  }
  const nameFor = tableNamer();
  const advance = kit.meter('instances written', number);

  return [...groups.values()].flatMap(({ model, records, numbers }) => {
    const spans = model.fields.flatMap((field) => {
      const target = field.kind === 'ref' && medium === 'typed' && groups.get(field.target ?? '');
      const label = target ? labelSpan(field.name, target.model, target.records) : [];
      return [valueSpan(field, records, medium), ...label];
    });
    const columns: Column[] = [
      { header: 'id', holds: 'text' },
      ...spans.flatMap((span) => span.columns),
      { header: NUMBER_COLUMN, holds: 'other' },
    ];
    function* rows(start: number, end: number): Generator<Cell[]> {
      for (let at = start; at < end; at++) {
        const record = records[at] as InstanceRecord;
        const row: Cell[] = [quoted(record.id, medium)];
        for (const span of spans) span.put(record, row);
        row.push(numbers[at] as number);
        advance();
        yield row;
      }
    }
    return Array.from({ length: Math.ceil(records.length / mostRows) || 1 }, (_, part) => {
      const [start, end] = [part * mostRows, Math.min((part + 1) * mostRows, records.length)];
      return {
        table: nameFor(model.name),
        model: model.name,
        last: medium === 'text' ? numbers[end - 1] : undefined,
        columns,
        size: end - start,
        rows: () => rows(start, end),
      };
    });
  });
}
