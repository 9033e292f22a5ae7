// biome-ignore-all lint/complexity/noArguments: surplus arguments are refused, and have no place in a signature

import { knownOptions, obeying, takesAtMost } from '../arguments.js';
import { brand, refuseOtherCopy } from '../brand.js';
import { SchemaError, StageError } from '../errors.js';
import { equalJson, isPlainObject, type Json } from '../json.js';
import { CHECK, FLAG, RECORD, TEXT } from '../option-rules.js';
import { type Check, runCheck } from './check.js';
import type { Codec, Key } from './codec.js';
import type { Meta, TypeDescription } from './description.js';
import { checkMergeRule, type MergeFunction, type MergeRule } from './merge-rule.js';
import { expected, invalid, Refusal, refuse } from './refusal.js';

interface Modifiers {
  readonly optional?: true;
  readonly unique?: true;
  readonly ignoreCase?: true;
  readonly index?: true;
  readonly merge?: MergeRule;
  readonly fallback?: { readonly value: unknown };
  readonly checks?: readonly (readonly [Check<never>, string | undefined])[];
  readonly message?: (value: unknown) => string | undefined;
  readonly renamedFrom?: readonly string[];
  readonly meta?: Meta;
}

/** The options of `.unique`. */
export interface UniqueOptions {
  /** Text that differs only in case counts as the same. Queries still tell the two apart. */
  readonly ignoreCase?: boolean;
}

type Holding<Value> = { readonly '~types': { readonly value: Value | null } };

/** Any field type, where its value type does not matter. */
export type AnyField = FieldType<unknown, unknown, boolean, unknown>;

/** Fields by name, as given to `model` or `t.object`. */
export type Fields = Readonly<Record<string, { readonly '~types': unknown }>>;

/**
 * The type of a field, made by `t`. It reads as `Value`, is given as `Input`, and can be left out
 * of `new M()` if `Omittable`. Modifiers return a new type.
 */
export class FieldType<Value, Input = Value, Omittable extends boolean = false, Relation = null> {
  static {
    brand(FieldType);
  }

  /** Carries the type parameters for inference. It does not exist at run time. */
  declare readonly '~types': {
    value: Value;
    input: Input;
    omittable: Omittable;
    relation: Relation;
  };

  /** @internal */
  readonly codec: Codec;
  /** @internal */
  readonly modifiers: Modifiers;

  /** @internal */
  constructor(codec: Codec, modifiers: Modifiers = {}) {
    this.codec = codec;
    this.modifiers = modifiers;
  }

  /** Allows the field to be absent, which reads as `null`. */
  optional(): FieldType<Value | null, Input | null, true, Relation> {
    switchesOn('optional', arguments);
    this.#refuseOn(['refs', 'inverse'], 'optional', 'It is an empty list when there is nothing.');
    return new FieldType(this.codec, { ...this.modifiers, optional: true });
  }

  /** The value to use when the field is left out, or a function that makes one each time. */
  default(value: Input | (() => Input)): FieldType<Value, Input, true, Relation> {
    takesAtMost('.default', 1, arguments);
    this.#refuseOn(['inverse'], 'default', 'It is worked out from the other side.');
    return new FieldType(this.codec, { ...this.modifiers, fallback: { value } });
  }

  /** No two instances may be committed with the same value. Absent values do not count. */
  unique(options: UniqueOptions = {}): this {
    takesAtMost('.unique', 1, arguments);
    if (!isPlainObject(options)) switchesOn('unique', arguments);
    const { ignoreCase } = knownOptions<UniqueOptions>(
      '.unique',
      isPlainObject(options) ? options : {},
      { ignoreCase: FLAG },
    );
    if (ignoreCase && this.codec.describe().kind !== 'string') {
      throw new SchemaError('Only t.string() can be unique with ignoreCase.');
    }
    this.#refuseOn(['refs', 'inverse'], 'unique', 'Use a unique t.ref on the other side.');
    return this.#with({ unique: true, ...(ignoreCase && { ignoreCase: true }) });
  }

  /** Indexes the field, in memory for queries and in the back repo. */
  index(): this {
    switchesOn('index', arguments);
    return this.#with({ index: true });
  }

  /** When two writers change the field, this function joins their values. */
  merge(this: { readonly '~types': { readonly relation: null } }, rule: MergeFunction<Value>): this;
  /** A function for a relation is given ids, and gives ids. */
  merge(this: Holding<readonly { readonly id: string }[]>, rule: MergeFunction<string[]>): this;
  merge(this: Holding<{ readonly id: string }>, rule: MergeFunction<string | null>): this;
  /** When two writers change the number, both differences count. */
  merge(this: Holding<number | bigint | string>, rule: 'sum'): this;
  /** `'parts'` keeps two writers' edits to different parts. With `'last'`, the later commit wins. */
  merge(rule: 'parts' | 'last'): this;
  merge(
    rule: MergeRule | MergeFunction<Value> | MergeFunction<string[]> | MergeFunction<string | null>,
  ): this {
    takesAtMost('.merge', 1, arguments);
    checkMergeRule(this.codec, rule as MergeRule);
    return this.#with({ merge: rule as MergeRule });
  }

  /** Adds a rule: a function or a Standard Schema. It is not asked about absent values. */
  check(check: Check<NonNullable<Value>>, message?: string): this {
    takesAtMost('.check', 2, arguments);
    this.#refuseOn(['ref', 'refs', 'inverse'], 'check', "Use the model's own check option.");
    obeying(CHECK, 'The rule of .check', check);
    obeying(TEXT, 'The message of .check', message ?? '');
    return this.#with({ checks: [...(this.modifiers.checks ?? []), [check, message]] });
  }

  /**
   * Your own words for a value that is missing or that the type refuses. A function is given the
   * value, and keeps the usual words by returning nothing. Checks have messages of their own.
   */
  message(message: string | ((value: unknown) => string | undefined)): this {
    takesAtMost('.message', 1, arguments);
    if (typeof message === 'function') return this.#with({ message });
    obeying(TEXT, 'The text of .message', message);
    return this.#with({ message: () => message });
  }

  /** Earlier names of the field, whose stored data and history it takes over. */
  renamedFrom(...names: string[]): this {
    for (const name of names) obeying(TEXT, 'Each name of .renamedFrom', name);
    return this.#with({ renamedFrom: [...(this.modifiers.renamedFrom ?? []), ...names] });
  }

  /** Notes for people and tools, such as a label, help text or a form group. */
  meta(meta: Meta): this {
    takesAtMost('.meta', 1, arguments);
    obeying(RECORD, 'The notes of .meta', meta ?? {});
    return this.#with({ meta: { ...this.modifiers.meta, ...meta } });
  }

  /** The type as plain data. */
  describe(): TypeDescription {
    const { fallback, checks, merge, message: _, ...plain } = this.modifiers;
    return {
      ...this.codec.describe(),
      ...plain,
      ...(merge && { merge: typeof merge === 'string' ? merge : 'custom' }),
      ...(checks && { checked: true }),
      ...(fallback && { hasDefault: true }),
      ...(fallback && typeof fallback.value !== 'function' && { default: this.encode(undefined) }),
    };
  }

  /** Validates a value and gives its stored form. `undefined` gives the default. */
  encode(value: unknown): Json {
    return this.#reporting(() => this.storeInitial(value));
  }

  /** A fresh value from its stored form. Relations stay ids. */
  decode(stored: Json): Value {
    // A hidden field is `undefined`.
    const isThere = stored !== null && stored !== undefined;
    return (isThere && this.codec.decode ? this.codec.decode(stored) : stored) as Value;
  }

  /** As `encode`, but lenient in the way of `M.from`: it also takes text and stored forms. */
  parse(loose: unknown): Json {
    return this.#reporting(() => this.storeInitial(this.coerce(loose)));
  }

  /** Validates a stored form from an untrusted source, converting nothing. */
  accept(stored: unknown): Json {
    return this.#reporting(() => this.restore(stored));
  }

  /** Orders two stored values as queries do, with `null` first. */
  compare(a: Json, b: Json): number {
    if (a === b) return 0;
    if (a === null || b === null) return a === null ? -1 : 1;
    if (this.codec.compare) return this.codec.compare(a, b);
    const left = this.keyOf(a) as Key;
    const right = this.keyOf(b) as Key;
    if (typeof left !== typeof right) return typeof left < typeof right ? -1 : 1;
    return left < right ? -1 : Number(left > right);
  }

  /** @internal A container with a rule inside it merges by parts, or that rule would never apply. */
  get mergeRule(): MergeRule | undefined {
    return this.modifiers.merge ?? (this.codec.holdsRule ? 'parts' : undefined);
  }

  /** @internal Validates an assigned value, throwing a `Refusal`. */
  store(value: unknown): Json {
    if (value === null || value === undefined) {
      if (this.modifiers.optional) return null;
      if (value === null && this.codec.nullable) {
        this.#runChecks(null);
        return null;
      }
      refuse(this.modifiers.message?.(value) ?? 'is required');
    }
    const stored = this.modifiers.message ? this.#encodeWorded(value) : this.codec.encode(value);
    if (this.modifiers.checks) this.#runChecks(stored);
    return stored;
  }

  /** @internal As `store`, but a value that was left out takes the default. */
  storeInitial(value: unknown): Json {
    return this.store(value === undefined ? this.initial() : value);
  }

  /** @internal */
  initial(): unknown {
    const value = this.modifiers.fallback?.value;
    return typeof value === 'function' ? value() : value;
  }

  /** @internal Validates a container whose parts are already valid. */
  verify(stored: Json): void {
    this.codec.verify?.(stored);
    if (this.modifiers.checks) this.#runChecks(stored);
  }

  /** @internal As `accept`, throwing a `Refusal`. */
  restore(stored: unknown): Json {
    if (stored === null || stored === undefined) return this.store(stored);
    let value: unknown;
    try {
      value = this.codec.relation ? this.coerce(stored) : this.decode(stored as Json);
    } catch (error) {
      if (error instanceof StageError) throw error;
    }
    const again = value === undefined ? undefined : this.store(value);
    if (equalJson(again, stored as Json)) return again as Json;
    return expected(`a stored ${this.codec.describe().kind}`, stored);
  }

  /** @internal */
  coerce(loose: unknown): unknown {
    // Forms and files spell "nothing" as an empty string, which only text can mean literally.
    if (loose === '' && !['string', 'json'].includes(this.codec.describe().kind)) {
      if (this.modifiers.optional) return null;
      if (!this.codec.describe().values?.includes('') && !this.codec.shape) return undefined;
    }
    if (loose === null || loose === undefined) return loose;
    return this.codec.coerce ? this.codec.coerce(loose) : loose;
  }

  /** @internal A primitive that is the same for values that count as equal. */
  keyOf(stored: Json | undefined): Key | null {
    if (stored === null || stored === undefined) return null;
    if (this.codec.canonical) return this.codec.canonical(stored);
    return typeof stored === 'object' ? JSON.stringify(stored) : stored;
  }

  #encodeWorded(value: unknown): Json {
    try {
      return this.codec.encode(value);
    } catch (error) {
      // An issue with a path is about a part, which has its own type and words.
      const isOwn = error instanceof Refusal && error.issues.every(({ path }) => path === '');
      const message = isOwn ? this.modifiers.message?.(value) : undefined;
      if (message === undefined) throw error;
      return refuse(message);
    }
  }

  #runChecks(stored: Json): void {
    for (const [check, message] of this.modifiers.checks ?? []) {
      runCheck(check, this.decode(stored) as never, message);
    }
  }

  #reporting(validate: () => Json): Json {
    try {
      return validate();
    } catch (error) {
      throw error instanceof Refusal ? invalid('The value', '', error) : error;
    }
  }

  #with(modifiers: Modifiers): this {
    return new FieldType(this.codec, { ...this.modifiers, ...modifiers }) as this;
  }

  #refuseOn(kinds: readonly string[], modifier: string, advice: string): void {
    const kind = this.codec.relation?.kind;
    if (kind && kinds.includes(kind)) {
      throw new SchemaError(`t.${kind}() cannot take .${modifier}(). ${advice}`);
    }
  }
}

/** A modifier that takes nothing is always on, so `true` is the one argument that it honours. */
function switchesOn(modifier: string, args: ArrayLike<unknown>): void {
  takesAtMost(
    `.${modifier}`,
    0,
    Array.from(args).filter((value) => value !== true),
  );
}

/** Checks that something declared as a field is one. */
export function asField(type: unknown, where: string): AnyField {
  if (type instanceof FieldType) return type;
  refuseOtherCopy(type);
  throw new SchemaError(`${where} is not a field type. Write one such as t.string().`);
}

/** Checks that a type can sit inside a container. */
export function asNested(type: unknown, where: string): AnyField {
  const field = asField(type, where);
  if (field.codec.relation || field.modifiers.unique) {
    throw new SchemaError(
      `${where} is nested, so it cannot be a relation or unique. Make it a field of a model.`,
    );
  }
  return field;
}

/** Checks a type whose values have no key by which two writers' edits could be paired. */
export function asUnkeyed(type: unknown, where: string): AnyField {
  const field = asNested(type, where);
  if (field.mergeRule)
    throw new SchemaError(`${where} has no key, so it cannot hold a .merge() rule.`);
  return field;
}
