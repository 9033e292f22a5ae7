import type { Condition } from '../source/check-constraints.js';
import type { TypeDraft } from './draft.js';

type Comparison = Extract<Condition, { than: number }>;

/** Whether a value, as a field of its type holds it, meets a condition. */
export function meets(value: unknown, condition: Condition): boolean {
  if ('among' in condition) {
    return condition.among.includes(typeof value === 'boolean' ? Number(value) : (value as string));
  }
  const { of, is, than } = condition;
  const length = typeof value === 'string' ? [...value].length : (value as Uint8Array).length;
  const size = of === 'length' ? length : Number(value);
  return { '>=': size >= than, '>': size > than, '<=': size <= than, '<': size < than }[is];
}

function withBound(type: TypeDraft, { of, is, than }: Comparison): TypeDraft | undefined {
  const { kind, options } = type;
  const kinds = of === 'length' ? ['string', 'bytes'] : ['int', 'bigint', 'number', 'decimal'];
  if (!kinds.includes(kind)) return undefined;
  const isWhole = kind !== 'number' && kind !== 'decimal';
  if (!isWhole && (is === '>' || is === '<')) {
    return { ...type, strictBounds: [...(type.strictBounds ?? []), { is, than }] };
  }
  const whole = {
    '>=': Math.ceil(than),
    '>': Math.floor(than) + 1,
    '<=': Math.floor(than),
    '<': Math.ceil(than) - 1,
  };
  const side = is.startsWith('>') ? 'min' : 'max';
  const option = of === 'length' ? (`${side}Length` as const) : side;
  const given = isWhole ? whole[is] + 0 : than;
  const bound = Math[side === 'min' ? 'max' : 'min'](given, Number(options?.[option] ?? given));
  if ((of === 'length' && bound < 0) || String(bound).includes('e')) return undefined;
  const spelled = kind === 'decimal' ? String(bound) : kind === 'bigint' ? BigInt(bound) : bound;
  return { ...type, options: { ...options, [option]: spelled } };
}

/** The type that also enforces a condition, if there is one. */
export function constrained(type: TypeDraft, condition: Condition): TypeDraft | undefined {
  if (type.kind === 'boolean') {
    return meets(true, condition) && meets(false, condition) ? type : undefined;
  }
  if (!('among' in condition) && !type.choices) return withBound(type, condition);
  const choices = (type.choices ?? ('among' in condition ? condition.among : [])).filter((choice) =>
    meets(choice, condition),
  );
  const wanted = { string: 'string', int: 'number' }[type.kind as string];
  const fits = choices.every((choice) => type.kind === 'enum' || typeof choice === wanted);
  return fits && choices.length > 0 ? { kind: 'enum', choices } : undefined;
}
