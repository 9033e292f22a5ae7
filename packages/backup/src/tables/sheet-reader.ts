import { FormatError } from '@stagekit/core';
import type { Attributes, XmlReader } from './archive.js';
import { CellText } from './cell-text.js';
import type { Merge } from './merged-cells.js';
import type { NumberReader } from './number-formats.js';
import { columnLetters, type RawCell, type RawRow } from './raw-table.js';

/** What the sheets of a workbook share. */
export interface Shared {
  readonly strings: readonly string[];
  readonly styles: readonly (NumberReader | undefined)[];
  /** Counts cells towards the limit. */
  spend(cells: number): void;
}

/** The most columns that a sheet can have. */
export const SHEET_COLUMNS = 16_384;

/** The index of the column in an address such as `AB12`. */
function columnOf(address: string): number {
  let column = 0;
  for (let at = 0; address.charCodeAt(at) >= 65; at++) {
    column = column * 26 + (address.charCodeAt(at) & 31);
  }
  return column - 1;
}

/** Turns the XML of a sheet into rows. */
export class SheetReader implements XmlReader {
  /** These come after the rows in a sheet. */
  readonly merges: Merge[] = [];
  /** Names the first formula that failed. */
  note: string | undefined;
  readonly #place: string;
  readonly #shared: Shared;
  readonly #take: (row: RawRow) => void;
  readonly #text = new CellText();
  #row: RawRow = { line: 0, cells: [] };
  #column = -1;
  #cell: Attributes | undefined;
  #formula = false;

  constructor(place: string, shared: Shared, take: (row: RawRow) => void) {
    this.#place = place;
    this.#shared = shared;
    this.#take = take;
  }

  open(element: string, attributes: Attributes): void {
    if (this.#cell) {
      if (element === 'f') this.#formula = true;
      else this.#text.open(element);
    } else if (element === 'c') {
      this.#cell = attributes;
      this.#formula = false;
      this.#column = attributes.r ? columnOf(attributes.r) : this.#column + 1;
    } else if (element === 'row') {
      this.#row = { line: Number(attributes.r) || this.#row.line + 1, cells: [] };
      this.#column = -1;
    } else if (element === 'mergeCell') this.#merge(attributes.ref ?? '');
  }

  text(text: string): void {
    this.#text.text(text);
  }

  close(element: string): void {
    if (this.#cell && element === 'c') {
      this.#put(this.#valueOf(this.#cell, this.#text.take()));
      this.#cell = undefined;
    } else if (this.#cell) {
      this.#text.close(element);
    } else if (element === 'row' && this.#row.cells.length > 0) {
      this.#take(this.#row);
    }
  }

  #merge(range: string): void {
    const [, first, last] = /^[A-Z]{1,3}(\d+):[A-Z]{1,3}(\d+)$/.exec(range) ?? [];
    if (first === last) return;
    this.#shared.spend(1);
    this.merges.push({ column: columnOf(range), first: Number(first), last: Number(last) });
  }

  #put(value: RawCell): void {
    if (value === null) return;
    const { cells } = this.#row;
    if (this.#column < cells.length || this.#column >= SHEET_COLUMNS) {
      throw new Error(`a cell of row ${this.#row.line} is out of place`);
    }
    this.#shared.spend(this.#column + 1 - cells.length);
    while (cells.length < this.#column) cells.push(null);
    cells.push(value);
  }

  #valueOf({ t: type = 'n', s: style }: Attributes, text: string): RawCell {
    if (text === '') {
      if (!this.#formula || type === 'str') return null;
      this.#refuse('its formula has no saved result. Open the workbook and save it again');
    }
    if (type === 's') {
      const shared = this.#shared.strings[Number(text)];
      return (shared ?? this.#refuse('its text is missing. Use another copy of the file')) || null;
    }
    if (type === 'b') return text === '1' || text === 'true';
    if (type === 'd') {
      const date = new Date(/T[\d:.]+$/.test(text) ? `${text}Z` : text);
      return Number.isNaN(date.getTime()) ? text : date;
    }
    if (type === 'e')
      this.note ??= `${this.#here()}: errors such as this ${text} are read as text.`;
    if (type !== 'n') return text;
    const value = Number(text);
    if (!Number.isFinite(value)) this.#refuse('its number is damaged. Type it again');
    return this.#shared.styles[Number(style ?? 0)]?.(value) ?? value;
  }

  #here(): string {
    const column = columnLetters(Math.min(Math.max(this.#column, 0), SHEET_COLUMNS));
    return `${this.#place}, row ${this.#row.line}, column ${column}`;
  }

  #refuse(reason: string): never {
    throw new FormatError(`${this.#here()}: ${reason}.`);
  }
}
