/** The sign before a fraction. */
export type DecimalSign = '.' | ',';

const LONGEST = 2100;
const UNIT = /^(?:(?:[A-Z]{1,2}(?=\$))?\p{Sc}) ?| ?(?:\p{Sc}|%)$/u;

const pattern = (point: string, group: string): RegExp =>
  new RegExp(
    // Thousands are grouped in threes, or in India in twos before the last three.
    `^(\\d*|[1-9]\\d{0,2}([${group} '’])\\d{3}(?:\\2\\d{3})*|[1-9]\\d?(?:,\\d\\d)+,\\d{3}(?=$|\\.))` +
      `(?:[${point}](\\d+))?([eE][+-]?\\d{1,3})?$`,
  );

const NUMBER = { '.': pattern('.', ','), ',': pattern(',', '.') };

/** East Asian keyboards type digits and signs in full width. */
export function narrowed(text: string): string {
  return text.replace(/[！-～]+/g, (wide) => wide.normalize('NFKC'));
}

function parts(text: string): { isNegative: boolean; unit: string; digits: string } {
  let rest = narrowed(text)
    .replace(/\s/g, ' ')
    .replace(/[−–]/, '-')
    .replace(/^\((.*)\)$|^(.*\d)-$/, '-$1$2');
  const takeSign = (): boolean => {
    const [sign = ''] = /^[+-]/.exec(rest) ?? [];
    rest = rest.slice(sign.length);
    return sign === '-';
  };
  const isMinus = takeSign();
  const [unit = ''] = UNIT.exec(rest) ?? [];
  rest = rest.replace(UNIT, '');
  const isNegative = isMinus || (unit !== '' && takeSign());
  return { isNegative, unit: unit.trim(), digits: rest };
}

/** The currency or percent sign around a number, or `''`. */
export function unitOf(text: string): string {
  return parts(text).unit;
}

/** A number as people write it, such as `(1.234,50 €)` or `12%`, as a plain and exact numeral. */
export function readNumber(text: string, sign: DecimalSign): string | undefined {
  if (text.length > LONGEST || !/[\d０-９]/.test(text)) return undefined;
  const { isNegative, unit, digits } = parts(text);
  const [, grouped = '', , fraction = '', exponent = ''] = NUMBER[sign].exec(digits) ?? [];
  if (grouped === '' && fraction === '') return undefined;
  const whole = grouped.replace(/\D/g, '');
  const shift = Number(exponent.slice(1)) - (unit === '%' ? 2 : 0);
  const all =
    '0'.repeat(Math.max(-shift, 0)) + (whole + fraction).padEnd(whole.length + shift, '0');
  const point = whole.length + Math.max(shift, 0);
  const before = all.slice(0, point).replace(/^0+/, '') || '0';
  const after = all.slice(point);
  return `${isNegative && /[1-9]/.test(all) ? '-' : ''}${before}${after && `.${after}`}`;
}
