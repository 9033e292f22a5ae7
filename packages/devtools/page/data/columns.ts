import {
  type FieldDescription,
  type Instance,
  type Json,
  labelOf,
  type Stage,
  toRecord,
} from '@stagekit/core';
import { dateText, durationText, fieldLabel, isDated } from '../parts/wording.js';
import { peek } from '../session/loading.js';
import type { Shape } from '../session/models.js';

const CHARACTER = 7.2;
const PADDING = 28;
const HEADER_PADDING = 62;
const CHIP_CHARACTERS = 3;
const WIDEST = 300;

/** A column takes `width` pixels, and up to `widest` where the window has room. */
export interface Column {
  readonly field: FieldDescription;
  readonly width: number;
  readonly widest: number;
}

/** The id, as a column like any other. */
export const ID_COLUMN: FieldDescription = { name: 'id', kind: 'string' };

function lengthOf(field: FieldDescription, value: Json, label: (id: string) => string): number {
  if (value === null) return 4;
  if (isDated(field)) return dateText(value as string).length + 2;
  if (field.kind === 'duration') return durationText(value as number).length;
  if (field.kind === 'bytes') return 18;
  if (Array.isArray(value) || field.kind === 'ref') {
    const items = [value].flat().slice(0, 3);
    const texts = items.map((item) =>
      field.target ? label(item as string) : JSON.stringify(item),
    );
    return texts.reduce((sum, text) => sum + text.length + CHIP_CHARACTERS, 0);
  }
  if (typeof value !== 'object') return String(value).length + (field.kind === 'string' ? 0 : 2);
  return Object.entries(value)
    .filter(([, part]) => part !== null)
    .join(' ').length;
}

/** The id and each field, with widths that fit most of these rows. */
export function columnsOf(
  stage: Stage,
  shapes: ReadonlyMap<string, Shape>,
  shape: Shape,
  rows: readonly Instance[],
): Column[] {
  const sample = rows.map((row): Record<string, Json> => ({ ...toRecord(row).values, id: row.id }));
  return [ID_COLUMN, ...shape.fields].map((field) => {
    const target = shapes.get(field.target ?? '');
    const label = (id: string): string => {
      const instance = target?.label && peek(stage, target.modelClass, id);
      return instance ? labelOf(instance) : `${field.target} ${id}  `;
    };
    const lengths = sample.map((values) => lengthOf(field, values[field.name] ?? null, label));
    const typical = lengths.sort((a, b) => a - b)[Math.floor(lengths.length * 0.92)] ?? 14;
    const least = fieldLabel(field).length * CHARACTER + HEADER_PADDING;
    const most = field === ID_COLUMN ? WIDEST / 2 : WIDEST;
    const fit = (length: number, limit: number): number =>
      Math.round(Math.max(least, Math.min(length * CHARACTER + PADDING, limit)));
    const width = fit(typical, most);
    return {
      field,
      width,
      widest: field === ID_COLUMN ? width : fit(lengths.at(-1) ?? typical, 2 * most),
    };
  });
}

/** The columns as CSS grid tracks. What room is left once all are at their widest stays empty. */
export function templateOf(columns: readonly Column[]): string {
  return `${columns.map(({ width, widest }) => `minmax(${width}px, ${widest}px)`).join(' ')} 1fr`;
}
