import { allowsType, typeOf } from './assertions.js';
import type { Rules, SchemaNode } from './schema-node.js';
import { type Fault, validate, worded } from './validate.js';

/** The `X` of `anyOf: [X, { type: 'null' }]`, which is all that it says of a value that is there. */
function soleChoice(choices: readonly SchemaNode[] = []): SchemaNode | undefined {
  const others = choices.filter(({ rules }) => rules.type?.join() !== 'null');
  return others.length === 1 ? others[0] : undefined;
}

/** All that some schemas say of one value that is not null, with `$ref` and `allOf` laid flat. */
export class Shape {
  readonly parts: readonly SchemaNode[];

  /** `inherited` is what a schema further out says of any fault in here. */
  constructor(
    readonly nodes: readonly SchemaNode[],
    readonly inherited?: string,
  ) {
    const parts = new Set(nodes);
    for (const { rules } of parts) {
      const { $ref, allOf = [], anyOf, oneOf } = rules;
      for (const part of [$ref, soleChoice(anyOf), soleChoice(oneOf)].concat(allOf)) {
        if (part) parts.add(part);
      }
    }
    this.parts = [...parts];
  }

  /** Every value of one keyword. */
  all<K extends keyof Rules>(keyword: K): NonNullable<Rules[K]>[] {
    return this.parts.flatMap(({ rules }) => {
      const value = rules[keyword];
      return value === undefined || value === null ? [] : [value];
    });
  }

  /** The outermost value of an annotation. */
  note<K extends keyof SchemaNode['notes']>(name: K): SchemaNode['notes'][K] | undefined {
    return this.parts.find(({ notes }) => name in notes)?.notes[name];
  }

  least(keyword: 'minimum' | 'minLength' | 'minItems'): number | undefined {
    return this.all(keyword).sort((a, b) => b - a)[0];
  }

  most(keyword: 'maximum' | 'maxLength' | 'maxItems'): number | undefined {
    return this.all(keyword).sort((a, b) => a - b)[0];
  }

  /** The one JSON type that the value must have, if there is just one. */
  get type(): string | undefined {
    const listed = this.choices && [this.choices.map(typeOf)];
    const types = ['boolean', 'integer', 'number', 'string', 'array', 'object'].filter((type) =>
      (listed ?? this.all('type')).every((allowed) => allowsType(allowed, type)),
    );
    if (types.join() === 'integer,number') return 'number';
    return types.length === 1 ? types[0] : undefined;
  }

  /** The values that `enum` or `const` leave, apart from null. */
  get choices(): unknown[] | undefined {
    const listed = this.all('enum')[0] ?? this.all('const').slice(0, 1);
    if (listed.length === 0) return undefined;
    return listed.filter((value) => value !== null && this.accepts(value));
  }

  get required(): Set<string> {
    return new Set(this.all('required').flat());
  }

  get propertyNames(): string[] {
    return [...new Set(this.all('properties').flatMap((properties) => [...properties.keys()]))];
  }

  /** The words for any fault here that has none of its own. */
  get fallback(): string | undefined {
    return this.#words((messages) => messages.keywords.get('_')) ?? this.inherited;
  }

  /** The words for a missing property. */
  missing(name: string): string | undefined {
    const own = this.#words((all) => all.required.get(name) ?? all.keywords.get('required'));
    return own ?? this.fallback;
  }

  property(name: string): Shape {
    const nodes = this.all('properties').flatMap((properties) => properties.get(name) ?? []);
    return this.#inner(nodes, name);
  }

  /** The shape of the item at `index`, or of those past `prefixItems`. */
  item(index = Infinity): Shape {
    const nodes = this.parts.flatMap(
      ({ rules }) => rules.prefixItems?.[index] ?? rules.items ?? [],
    );
    return this.#inner(nodes, String(index));
  }

  /** Whether it has a rule besides these and those that were laid flat. */
  hasRulesBesides(keywords: readonly string[]): boolean {
    return this.parts.some(({ rules }) =>
      Object.keys(rules).some((keyword) => {
        if (keyword === 'anyOf' || keyword === 'oneOf') {
          if (soleChoice(rules[keyword])) return false;
        }
        return !['type', '$ref', 'allOf'].includes(keyword) && !keywords.includes(keyword);
      }),
    );
  }

  accepts(value: unknown): boolean {
    return validate(this.nodes, value).length === 0;
  }

  faults(value: unknown): Fault[] {
    return validate(this.nodes, value).map((fault) => worded(fault, this.inherited));
  }

  #inner(nodes: readonly SchemaNode[], key: string): Shape {
    return new Shape(nodes, this.#words((messages) => messages.parts.get(key)) ?? this.fallback);
  }

  #words(
    pick: (messages: NonNullable<SchemaNode['notes']['messages']>) => string | undefined,
  ): string | undefined {
    return this.parts.flatMap(({ notes }) => (notes.messages && pick(notes.messages)) ?? [])[0];
  }
}
