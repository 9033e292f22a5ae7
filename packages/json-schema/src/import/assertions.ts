import { isObject, type Rules } from './schema-node.js';

type Fail = (keyword: keyof Rules, message: string) => void;

export function typeOf(value: unknown): string {
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'array';
  return Number.isInteger(value) ? 'integer' : typeof value;
}

export function allowsType(types: readonly string[], type: string): boolean {
  return types.includes(type) || (type === 'integer' && types.includes('number'));
}

/** The same text for values that JSON Schema counts as equal. */
function canonical(value: unknown): string {
  const sorted = (_key: string, part: unknown): unknown =>
    isObject(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
      : part;
  return JSON.stringify(value, sorted);
}

function isAmong(values: readonly unknown[], value: unknown): boolean {
  if (typeof value !== 'object') return values.includes(value);
  const text = canonical(value);
  return values.some((other) => typeof other === 'object' && canonical(other) === text);
}

/** Divides the numbers as they are written, since in binary 19.99 is no multiple of 0.01. */
function isMultiple(value: number, step: number): boolean {
  if (!Number.isFinite(value)) return false;
  const written = (number: number): [digits: bigint, exponent: number] => {
    const [mantissa = '', exponent] = Math.abs(number).toExponential().split('e');
    const digits = mantissa.replace('.', '');
    return [BigInt(digits), Number(exponent) - digits.length];
  };
  const [a, aExponent] = written(value);
  const [b, bExponent] = written(step);
  const shift = 10n ** BigInt(Math.abs(aExponent - bExponent));
  return (aExponent > bExponent ? (a * shift) % b : a % (b * shift)) === 0n;
}

export function assertCount(
  rules: Rules,
  of: 'Length' | 'Items' | 'Properties' | 'Contains',
  count: number,
  fail: Fail,
): void {
  const [one, many] = UNITS[of];
  const amount = (bound: number): string => `${bound} ${bound === 1 ? one : many}`;
  const least = rules[`min${of}`] ?? (of === 'Contains' ? 1 : 0);
  const most = rules[`max${of}`] ?? Infinity;
  if (count < least) {
    const keyword = rules[`min${of}`] === undefined ? 'contains' : (`min${of}` as const);
    fail(keyword, `must have at least ${amount(least)}`);
  }
  if (count > most) fail(`max${of}`, `must have at most ${amount(most)}`);
}

const UNITS = {
  Length: ['character', 'characters'],
  Items: ['item', 'items'],
  Properties: ['property', 'properties'],
  Contains: ['matching item', 'matching items'],
};

function assertNumber(rules: Rules, value: number, fail: Fail): void {
  const { minimum = -Infinity, maximum = Infinity, multipleOf } = rules;
  const { exclusiveMinimum: above = -Infinity, exclusiveMaximum: below = Infinity } = rules;
  if (value < minimum) fail('minimum', `must be at least ${minimum}`);
  if (value > maximum) fail('maximum', `must be at most ${maximum}`);
  if (value <= above) fail('exclusiveMinimum', `must be more than ${above}`);
  if (value >= below) fail('exclusiveMaximum', `must be less than ${below}`);
  if (multipleOf && !isMultiple(value, multipleOf)) {
    fail('multipleOf', `must be a multiple of ${multipleOf}`);
  }
}

/** Applies the keywords that have no subschema and name no property. */
export function assertValue(rules: Rules, value: unknown, fail: Fail): void {
  const { type, format, pattern } = rules;
  if (rules.never) fail('never', 'is not allowed');
  if (type && !allowsType(type, typeOf(value))) {
    fail('type', `expected ${type.join(' or ')}, got ${typeOf(value)}`);
  }
  if (rules.enum && !isAmong(rules.enum, value)) {
    fail('enum', `must be one of ${rules.enum.map(canonical).join(', ')}`);
  }
  if ('const' in rules && !isAmong([rules.const], value)) {
    fail('const', `must be ${canonical(rules.const)}`);
  }
  if (format && !format.accepts(value)) fail('format', `must be a valid ${format.name}`);
  if (typeof value === 'number') assertNumber(rules, value, fail);
  else if (typeof value === 'string') {
    if (rules.minLength !== undefined || rules.maxLength !== undefined) {
      assertCount(rules, 'Length', Array.from(value).length, fail);
    }
    if (pattern && !pattern.test(value)) fail('pattern', `must match ${pattern}`);
  } else if (Array.isArray(value)) {
    assertCount(rules, 'Items', value.length, fail);
    if (rules.uniqueItems && new Set(value.map(canonical)).size < value.length) {
      fail('uniqueItems', 'must not repeat an item');
    }
  } else if (isObject(value)) assertCount(rules, 'Properties', Object.keys(value).length, fail);
}
