import { type FieldDescription, FormatError } from '@stagekit/core';
import { fieldNamed } from '../part-types.js';
import type { KnownModel } from '../stored/known-model.js';
import { columnLetters, type RawCell, type RawRow } from '../tables/raw-table.js';
import { NUMBER_COLUMN } from './plan-tables.js';
import { unquoted } from './quoting.js';
import { isBlank } from './read-cell.js';

/** Where the columns of a table are, by the names that a backup would give them today. */
export class Header {
  readonly model: KnownModel;
  /** How many cells reach to the last named column. */
  readonly width: number;
  readonly #place: string;
  readonly #columns = new Map<string, number>();
  readonly #names: (string | undefined)[];

  constructor(place: string, model: KnownModel, { line, cells }: RawRow) {
    this.model = model;
    this.#place = place;
    this.#names = cells.map((cell) => columnName(model, cell));
    this.width = cells.findLastIndex((cell) => !isBlank(cell)) + 1;
    cells.forEach((cell, at) => {
      if (isBlank(cell)) return;
      const name = this.#names[at];
      if (name === undefined || this.#columns.has(name)) {
        const reason = name
          ? 'is there twice. Remove one'
          : `is not a field of ${model.name}. Correct or remove it, or give the field a renamedFrom`;
        throw new FormatError(
          `${this.show(line, at)}: the column ${JSON.stringify(cell)} ${reason}.`,
        );
      }
      this.#columns.set(name, at);
    });
    for (const [name, at] of this.#columns) {
      const [, field, piece] = /^(.+)\.(\d+)$/.exec(name) ?? [];
      const before = piece === '2' ? field : `${field}.${Number(piece) - 1}`;
      if (!piece || this.#columns.has(before ?? '')) continue;
      throw new FormatError(`${this.show(line, at)}: this continues "${before}". Put that back.`);
    }
  }

  /** Whether a row is a title above the header: one cell, which names no column. */
  static isTitle(model: KnownModel, { cells }: RawRow): boolean {
    const filled = cells.filter((cell) => !isBlank(cell));
    return filled.length <= 1 && columnName(model, filled[0] ?? null) === undefined;
  }

  indexOf(name: string): number | undefined {
    return this.#columns.get(name);
  }

  /** The column of a field, and those in which its long values go on. */
  piecesOf(field: string): number[] {
    const pieces: number[] = [];
    let at = this.indexOf(field);
    for (; at !== undefined; at = this.indexOf(`${field}.${pieces.length + 1}`)) pieces.push(at);
    return pieces;
  }

  isNamed(column: number): boolean {
    return this.#names[column] !== undefined;
  }

  /** How messages name a row, or one of its cells. */
  show(line: number, column?: number): string {
    const row = `${this.#place}, row ${line}`;
    if (column === undefined) return row;
    const name = this.#names[column];
    return `${row}, column ${columnLetters(column)}${name ? ` (${name})` : ''}`;
  }
}

const folded = (name: string): string => name.trim().normalize().toLowerCase();

function fieldLike({ fields }: KnownModel, given: string): FieldDescription | undefined {
  const alike = fields.filter(({ name }) => folded(name) === folded(given));
  return alike.length === 1 ? alike[0] : undefined;
}

function columnName(model: KnownModel, cell: RawCell): string | undefined {
  const text = unquoted(String(cell ?? ''));
  const exact = text === 'id' ? text : fieldNamed(model.fields, text)?.name;
  if (exact !== undefined) return exact;
  if (['id', NUMBER_COLUMN].includes(folded(text))) return folded(text);
  const [, stem = text, suffix = ''] = /^(.+)(\.(?:\d+|label))\s*$/i.exec(text) ?? [];
  const field = fieldNamed(model.fields, stem) ?? fieldLike(model, stem);
  if (folded(suffix) === '.label' && field?.kind !== 'ref') return undefined;
  return field && field.name + folded(suffix);
}
