import { type AnyField, t } from '@stagekit/core';
import {
  BIGINT_PATTERN,
  base64Pattern,
  DATE_PATTERN,
  DAY_PATTERN,
  decimalPattern,
  FORMATS,
} from '../export/text-schemas.js';
import { checked, type DraftField } from './draft-field.js';
import type { Shape } from './shape.js';

/** A type, and the keywords that it enforces by itself. */
type Match = readonly [type: AnyField, keywords: readonly string[]];

const isSource = (pattern: RegExp, source: unknown): boolean =>
  typeof source === 'string' && pattern.source === new RegExp(source, 'u').source;

/** The types that are stored as text, known by the pattern that `toJsonSchema` gives them. */
function storedAsText(pattern: RegExp): AnyField | undefined {
  if (isSource(pattern, DATE_PATTERN)) return t.date();
  if (isSource(pattern, DAY_PATTERN)) return t.day();
  if (isSource(pattern, BIGINT_PATTERN)) return t.bigint();
  if (isSource(pattern, base64Pattern({ kind: 'bytes' }))) return t.bytes();
  const scale = Number(/\{1,([1-9]\d*)\}/.exec(pattern.source)?.[1] ?? 0);
  if (!isSource(pattern, decimalPattern({ kind: 'decimal', scale }))) return undefined;
  return t.decimal(scale < 1000 ? { scale } : {});
}

function text(shape: Shape): Match {
  const [pattern, ...others] = shape.all('pattern');
  const patterns = others.length === 0 ? ['pattern'] : [];
  const special = pattern && storedAsText(pattern);
  if (special) return [special, patterns];
  const format = (['email', 'uuid', 'color'] as const).find(
    (name) => pattern && isSource(pattern, FORMATS[name]?.pattern),
  );
  const lengths = { minLength: shape.least('minLength'), maxLength: shape.most('maxLength') };
  const type = t.string({ ...lengths, ...(format ? { format } : { pattern }) });
  return [type, ['minLength', 'maxLength', ...patterns]];
}

function number(shape: Shape): Match {
  const bound = (value: number | undefined): number | undefined =>
    shape.type === 'integer' && Math.abs(value ?? 0) === Number.MAX_SAFE_INTEGER
      ? undefined
      : value;
  const range = { min: bound(shape.least('minimum')), max: bound(shape.most('maximum')) };
  return [shape.type === 'integer' ? t.int(range) : t.number(range), ['minimum', 'maximum']];
}

function matchOf(shape: Shape): Match | undefined {
  if (shape.type === 'string') return text(shape);
  if (shape.type === 'integer' || shape.type === 'number') return number(shape);
  return shape.type === 'boolean' ? [t.boolean(), []] : undefined;
}

/** The field for a shape whose values are all of one primitive type, or all listed. */
export function scalarField(shape: Shape): DraftField | undefined {
  const { choices } = shape;
  if (choices?.length && choices.every((value) => ['string', 'number'].includes(typeof value))) {
    return { type: t.enum([...new Set(choices as (string | number)[])]), size: 1 };
  }
  const [type, keywords = []] = matchOf(shape) ?? [];
  if (!type) return undefined;
  const field: DraftField = { type, size: 1, toJson: (value) => type.encode(value) };
  return shape.hasRulesBesides(keywords) ? checked(field, shape) : field;
}
