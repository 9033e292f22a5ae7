import type { FieldDescription, Json } from '@stagekit/core';

/** One cell. A numeral and a date keep their stored text, which a number might round. */
export type Cell = {
  readonly kind: 'text' | 'numeral' | 'boolean' | 'date' | 'day';
  readonly text: string;
} | null;

/** Rows under a header. Unlike a backup it has only the data, so an import reads it. */
export interface Sheet {
  readonly name: string;
  readonly header: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

/** A cell that no spreadsheet may take for anything but text. */
export function textCell(text: string): Cell {
  return { kind: 'text', text };
}

/** The cell for a stored value. A ref is its id, and a value with parts is JSON. */
export function cellOf({ kind }: FieldDescription, stored: Json): Cell {
  if (stored === null) return null;
  if (typeof stored === 'object' || kind === 'json') return textCell(JSON.stringify(stored));
  const text = String(stored);
  if (typeof stored === 'boolean') return { kind: 'boolean', text };
  if (typeof stored === 'number' || kind === 'bigint' || kind === 'decimal')
    return { kind: 'numeral', text };
  return kind === 'date' || kind === 'day' ? { kind, text } : textCell(text);
}
