import type { Json } from '@stagekit/core';

const IDENTIFIER = /^[A-Za-z_$][\w$]*$|^\p{ID_Start}[\p{L}\p{Mn}\p{Nd}_$]*$/u;

/** What would end the literal or its line, or could hide or reorder text in an editor. */
const UNSAFE = /['\\\p{Cc}\p{Surrogate}\u2028-\u202e\u2066-\u2069\ufeff\ufffd]/gu;

const MOST_SHAPES = 500;

const ESCAPES: Readonly<Record<string, string>> = {
  "'": "\\'",
  '\\': '\\\\',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
};

function escaped(char: string): string {
  return ESCAPES[char] ?? `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

export function isIdentifier(name: string): boolean {
  return IDENTIFIER.test(name);
}

export function stringLiteral(text: string): string {
  return `'${text.replace(UNSAFE, escaped)}'`;
}

export function keyLiteral(key: string): string {
  // Written in any other way, this key sets the object's prototype.
  if (key === '__proto__') return "['__proto__']";
  return isIdentifier(key) ? key : stringLiteral(key);
}

export function objectLiteral(properties: readonly string[]): string {
  return properties.length > 0 ? `{ ${properties.join(', ')} }` : '{}';
}

export function arrayLiteral(items: readonly string[]): string {
  return `[${items.join(', ')}]`;
}

/**
 * An array of free-form values. The compiler gives up comparing a thousand items of different
 * shapes, and does not try if one of them is `any`.
 */
export function looseArrayLiteral(items: readonly string[], typed: boolean): string {
  const isHard = typed && items.length > MOST_SHAPES && items.some((item) => /^[[{]/.test(item));
  return arrayLiteral(isHard ? items.with(0, `${items[0]} as any`) : items);
}

export function jsonLiteral(value: Json, typed: boolean): string {
  if (typeof value === 'string') return stringLiteral(value);
  if (typeof value !== 'object' || value === null) return String(value);
  const write = (item: Json): string => jsonLiteral(item, typed);
  if (Array.isArray(value)) return looseArrayLiteral(value.map(write), typed);
  return objectLiteral(
    Object.entries(value).map(([key, item]) => `${keyLiteral(key)}: ${write(item)}`),
  );
}
