import {
  type FieldDescription,
  type Instance,
  type Json,
  labelOf,
  type Stage,
  toRecord,
} from '@stagekit/core';
import { dateText, durationText, fieldLabel } from '../parts/wording.js';
import type { Shape } from '../session/models.js';

const SAMPLE = 100;
const CHARACTER = 7.2;
const PADDING = 28;
const HEADER_PADDING = 62;
const CHIP_CHARACTERS = 3;
const WIDEST = 300;

/** The id, as a column like any other. */
export const ID_COLUMN: FieldDescription = { name: 'id', kind: 'string' };

function lengthOf(field: FieldDescription, value: Json, label: (id: string) => string): number {
  if (value === null) return 4;
  if (field.kind === 'date') return dateText(value as string).length + 1;
  if (field.kind === 'duration') return durationText(value as number).length;
  if (field.kind === 'bytes') return 10;
  if (Array.isArray(value) || field.kind === 'ref') {
    const items = [value].flat().slice(0, 4);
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

/** Widths in pixels, for the id and each field, that fit most of the first instances. */
export function widthsOf(stage: Stage, shapes: ReadonlyMap<string, Shape>, shape: Shape): number[] {
  const { rows } = stage.query<Instance>(shape.modelClass, { limit: SAMPLE });
  const sample = rows.map((row): Record<string, Json> => ({ ...toRecord(row).values, id: row.id }));
  return [ID_COLUMN, ...shape.fields].map((field) => {
    const target = shapes.get(field.target ?? '');
    const label = (id: string): string => {
      const instance = target?.label && stage.get(target.modelClass, id);
      return instance ? labelOf(instance) : `${field.target} ${id}  `;
    };
    const lengths = sample.map((values) => lengthOf(field, values[field.name] ?? null, label));
    const typical = lengths.sort((a, b) => a - b)[Math.floor(lengths.length * 0.92)] ?? 14;
    const least = fieldLabel(field).length * CHARACTER + HEADER_PADDING;
    const most = field === ID_COLUMN ? WIDEST / 2 : WIDEST;
    return Math.round(Math.max(least, Math.min(typical * CHARACTER + PADDING, most)));
  });
}
