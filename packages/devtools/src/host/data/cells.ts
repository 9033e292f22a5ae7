// Cells as a person types, copies and pastes them.
import type { Json, Row } from '@stagekit/core';
import { RefNames, refuse } from './ref-names.js';
import { type Column, idsIn, type Snapshot } from './snapshot.js';

function jsonIn(text: string): Json {
  try {
    return JSON.parse(text);
  } catch {
    return refuse('is not valid JSON. Text needs double quotes, as in ["a", "b"]');
  }
}

function looseIn({ kind, optional }: Column, text: string): Json {
  if (kind === 'string') return text === '' && optional ? null : text;
  const trimmed = text.trim();
  if (trimmed === '') {
    if (optional) return null;
    if (['refs', 'array', 'set', 'map'].includes(kind)) return [];
    return kind === 'bytes' ? '' : refuse('is required');
  }
  if (kind === 'ref') return text;
  if ((kind === 'date' || kind === 'day') && /^\d\d?[./-]\d\d?[./-]\d/.test(trimmed))
    refuse('could be read in more than one way. Write the year first, as in 2025-04-03');
  if (['refs', 'array', 'set'].includes(kind) && !trimmed.startsWith('['))
    return trimmed.split(/[,;\n]/).flatMap((item) => item.trim() || []);
  const isJson = ['json', 'custom', 'object', 'union', 'tuple', 'map', 'refs', 'array', 'set'];
  return isJson.includes(kind) ? jsonIn(trimmed) : trimmed;
}

/** Gives the stored form of text, or of a value from an editor. It throws if the field refuses it. */
export function cellReader(
  snapshot: Snapshot,
  column: Column,
  isText: boolean,
): (cell: Json) => Json {
  const names = column.target && new RefNames(snapshot.table(column.target));
  return (cell) => {
    const loose = isText ? looseIn(column, String(cell)) : cell;
    if (!names || loose === null) return column.parse(loose);
    const idOf = (each: Json): string => names.idOf(String(each));
    return column.parse(Array.isArray(loose) ? loose.map(idOf) : idOf(loose));
  };
}

/** Gives a row's stored value, with refs in the words that `cellReader` reads back. */
export function cellWriter(snapshot: Snapshot, { kind, slot, target }: Column): (row: Row) => Json {
  const names = target && new RefNames(snapshot.table(target));
  return (row) => {
    const stored = row[slot] as Json;
    if (!names || stored === null) return stored;
    return kind === 'ref'
      ? names.textOf(stored as string)
      : idsIn(stored).map((id) => names.textOf(id));
  };
}
