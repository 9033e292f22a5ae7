import { FormatError } from '@stagekit/core';
import type { RestoreOptions } from '../options.js';
import type { Given } from '../stored/instance-maker.js';
import type { RawCell, RawRow } from '../tables/raw-table.js';
import type { Header } from './header.js';
import { NUMBER_COLUMN } from './plan-tables.js';
import { cellReader, idOf, isBlank, type Refuse, textOf } from './read-cell.js';

/** A row of a table. */
export interface Place {
  readonly header: Header;
  readonly line: number;
}

/** What a row says. */
export interface ReadRow extends Given<Place> {
  readonly values: Record<string, unknown>;
  /** Its place in insertion order. A row without one goes last. */
  readonly number: number;
  /** The labels beside its refs. */
  readonly labels: readonly (readonly [field: string, label: string])[];
}

/** Gives the function that reads each row under a header. */
export function rowReader(header: Header, options: RestoreOptions): (row: RawRow) => ReadRow {
  const { model } = header;
  const fields = model.fields
    .map((field) => ({
      name: field.name,
      pieces: header.piecesOf(field.name),
      read: cellReader(field, options),
    }))
    .filter(({ pieces }) => pieces.length > 0);
  const labelled = model.relations
    .map(({ name }) => ({ name, at: header.indexOf(`${name}.label`) }))
    .filter(({ at }) => at !== undefined);
  const [idColumn, numberColumn] = [header.indexOf('id'), header.indexOf(NUMBER_COLUMN)];

  let row: RawRow;
  let column: number | undefined;
  const refuse: Refuse = (reason) => {
    throw new FormatError(`${header.show(row.line, column)}: ${reason}.`);
  };
  /** A cell that is not blank. It is the one that `refuse` names from now on. */
  const visit = (at: number | undefined): RawCell => {
    column = at;
    const cell = at === undefined ? null : (row.cells[at] ?? null);
    return isBlank(cell) ? null : cell;
  };
  const joined = (pieces: readonly number[]): RawCell => {
    if (pieces.length === 1 || pieces.slice(1).every((at) => visit(at) === null)) {
      return visit(pieces[0]);
    }
    const text = pieces.map((at) => textOf(visit(at) ?? '', refuse)).join('');
    column = pieces[0];
    return text;
  };

  return (next) => {
    row = next;
    for (let at = 0; at < row.cells.length; at++) {
      if (header.isNamed(at) || visit(at) === null) continue;
      refuse('this value has no header above it. Name its column, or remove it');
    }
    const values: Record<string, unknown> = {};
    for (const { name, pieces, read } of fields) {
      const value = read(joined(pieces), refuse);
      if (value !== undefined) values[name] = value;
    }
    const labels = labelled.flatMap(({ name, at }) => {
      const label = visit(at);
      return label === null ? [] : [[name, textOf(label, refuse)] as const];
    });
    const number = Number(visit(numberColumn) ?? Number.MAX_VALUE);
    if (!Number.isFinite(number)) refuse('this is not a number. Empty it to put the row last');
    const idCell = visit(idColumn);
    const id = idCell === null ? undefined : idOf(idCell, refuse);
    return { model, id, values, number, labels, place: { header, line: row.line } };
  };
}
