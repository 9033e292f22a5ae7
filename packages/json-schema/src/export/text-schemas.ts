import type { TypeDescription } from '@stagekit/core';
import type { JsonSchema } from '../json-schema.js';

const HEX = '[0-9a-fA-F]';

// Validators may ignore `format`, so a pattern carries the rule wherever one can.
export const FORMATS: Readonly<Record<string, JsonSchema>> = {
  email: { format: 'email', pattern: String.raw`^[^\s@]+@[^\s@.]+(\.[^\s@.]+)+$` },
  url: { format: 'uri' },
  uuid: { format: 'uuid', pattern: `^${HEX}{8}(-${HEX}{4}){3}-${HEX}{12}$` },
  color: { pattern: `^#(${HEX}{3,4}|${HEX}{6}|${HEX}{8})$` },
  multiline: { contentMediaType: 'text/plain' },
  markdown: { contentMediaType: 'text/markdown' },
  password: { format: 'password' },
};

export const BIGINT_PATTERN = '^(0|-?[1-9][0-9]{0,18})$';

const DAY = '(?!0000)[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])';

export const DAY_PATTERN = `^${DAY}$`;

export const DATE_PATTERN = String.raw`^${DAY}T([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]\.[0-9]{3}Z$`;

/** A JSON Schema pattern is read with the `u` flag and no other. */
export function hasPortablePattern({ pattern = '', patternFlags = '' }: TypeDescription): boolean {
  if (/[ims]/.test(patternFlags)) return false;
  try {
    new RegExp(pattern, 'u');
    return true;
  } catch {
    return false;
  }
}

export function stringSchema(type: TypeDescription): JsonSchema {
  const format = FORMATS[type.format ?? ''] ?? {};
  const { pattern } = type;
  if (pattern === undefined || !hasPortablePattern(type)) return format;
  return { ...format, ...(format.pattern ? { allOf: [{ pattern }] } : { pattern }) };
}

export function decimalPattern({ scale = 1000 }: TypeDescription): string {
  const fraction = scale >= 1 ? String.raw`(\.[0-9]{1,${Math.min(scale, 1000)}})?` : '';
  return String.raw`^(?!-0(\.0*)?$)-?(0|[1-9][0-9]{0,999})${fraction}$`;
}

const DIGIT = '[A-Za-z0-9+/]';

/** How base64 ends when 0, 1 or 2 bytes are left over, with the unused bits at zero. */
const ENDINGS = ['', `${DIGIT}[AQgw]==`, `${DIGIT}{2}[AEIMQUYcgkosw048]=`];

/** Base64 of a bounded number of bytes. Its length alone would be up to two bytes out. */
export function base64Pattern({ minLength = 0, maxLength = Infinity }: TypeDescription): string {
  if (minLength === 0 && maxLength === Infinity) {
    return `^(?:${DIGIT}{4})*(?:${ENDINGS[1]}|${ENDINGS[2]})?$`;
  }
  const choices = ENDINGS.flatMap((ending, leftOver) => {
    const least = Math.max(0, Math.ceil((minLength - leftOver) / 3));
    const most = Math.floor((maxLength - leftOver) / 3);
    return least > most
      ? []
      : `(?:${DIGIT}{4}){${least},${most === Infinity ? '' : most}}${ending}`;
  });
  return `^(?:${choices.join('|')})$`;
}
