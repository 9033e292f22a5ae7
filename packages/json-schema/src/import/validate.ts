import { assertCount, assertValue } from './assertions.js';
import { isObject, type SchemaNode } from './schema-node.js';

/** One reason why a value fails a schema. */
export interface Fault {
  readonly path: readonly string[];
  readonly keyword: string;
  readonly message: string;
  /** The message is the schema's own, so no outer schema replaces it. */
  readonly custom: boolean;
}

/** Stands for a related instance, which its own model validates. */
export class Link {
  constructor(readonly id: string) {}
}

export function worded(fault: Fault, message: string | undefined): Fault {
  return fault.custom || message === undefined ? fault : { ...fault, message, custom: true };
}

/** One value tested against one schema. */
class Trial {
  faults: Fault[] = [];
  /** The keys and indexes that some keyword has dealt with, for `unevaluated…`. */
  readonly #evaluated = new Set<string>();

  constructor(
    private readonly node: SchemaNode,
    private readonly value: unknown,
  ) {
    if (value instanceof Link) return;
    assertValue(node.rules, value, this.#fail);
    this.#combine();
    if (Array.isArray(value)) this.#items(value);
    else if (isObject(value)) this.#properties(value);
    const { parts, keywords } = node.notes.messages ?? {};
    if (!parts) return;
    this.faults = this.faults.map((fault) =>
      worded(fault, parts.get(fault.path[0] ?? '') ?? keywords?.get('_')),
    );
  }

  get passed(): boolean {
    return this.faults.length === 0;
  }

  readonly #fail = (keyword: string, message: string, key?: string): void => {
    const { required, keywords } = this.node.notes.messages ?? {};
    const own = (keyword === 'required' && required?.get(key ?? '')) || keywords?.get(keyword);
    const path = key === undefined ? [] : [key];
    this.faults.push({ path, keyword, message: own ?? message, custom: own !== undefined });
  };

  #adopt(trial: Trial): void {
    for (const fault of trial.faults) this.faults.push(fault);
    for (const key of trial.#evaluated) this.#evaluated.add(key);
  }

  #apply(node: SchemaNode | undefined): void {
    if (node) this.#adopt(new Trial(node, this.value));
  }

  #combine(): void {
    const { rules } = this.node;
    this.#apply(rules.$ref);
    for (const node of rules.allOf ?? []) this.#apply(node);
    if (rules.anyOf) this.#choose('anyOf', rules.anyOf);
    if (rules.oneOf) this.#choose('oneOf', rules.oneOf);
    if (rules.not && new Trial(rules.not, this.value).passed) {
      this.#fail('not', `must not match ${rules.not.location}`);
    }
    if (!rules.if) return;
    const condition = new Trial(rules.if, this.value);
    if (condition.passed) this.#adopt(condition);
    const before = this.faults.length;
    this.#apply(condition.passed ? rules.then : rules.else);
    const message = this.node.notes.messages?.keywords.get('if');
    this.faults = this.faults.map((fault, at) => (at < before ? fault : worded(fault, message)));
  }

  #choose(keyword: 'anyOf' | 'oneOf', nodes: readonly SchemaNode[]): void {
    const trials = nodes.map((node) => new Trial(node, this.value));
    const passed = trials.filter((trial) => trial.passed);
    for (const trial of passed) this.#adopt(trial);
    if (keyword === 'oneOf' && passed.length > 1) {
      this.#fail(keyword, `must match only one choice of ${this.node.location}/oneOf`);
    }
    if (passed.length > 0) return;
    // Where only one choice has the value's type, its faults say more than a list of all could.
    const [near, other] = trials.filter(({ faults }) =>
      faults.every((fault) => fault.keyword !== 'type' || fault.path.length > 0),
    );
    if (near && !other && !this.node.notes.messages?.keywords.has(keyword)) {
      this.#adopt(near);
      return;
    }
    const faults = trials.flatMap((trial) => trial.faults.slice(0, 1));
    const reasons = faults.map(({ path, message }) => `${path.join('.')} ${message}`.trim());
    this.#fail(keyword, `fits no choice (${[...new Set(reasons)].join(', or ').slice(0, 300)})`);
  }

  #part(keyword: string, node: SchemaNode, key: string, part: unknown): void {
    this.#evaluated.add(key);
    if (node.rules.never) this.#fail(keyword, 'is not allowed', key);
    else {
      for (const fault of new Trial(node, part).faults) {
        this.faults.push({ ...fault, path: [key, ...fault.path] });
      }
    }
  }

  #items(items: readonly unknown[]): void {
    const { rules } = this.node;
    let matches = 0;
    for (const [at, item] of items.entries()) {
      const key = String(at);
      const node = rules.prefixItems?.[at] ?? rules.items;
      if (node) this.#part('items', node, key, item);
      if (rules.contains && new Trial(rules.contains, item).passed) {
        matches++;
        this.#evaluated.add(key);
      }
      if (rules.unevaluatedItems && !this.#evaluated.has(key)) {
        this.#part('unevaluatedItems', rules.unevaluatedItems, key, item);
      }
    }
    if (rules.contains) assertCount(rules, 'Contains', matches, this.#fail);
  }

  #properties(object: Record<string, unknown>): void {
    const { rules } = this.node;
    const missing = (names: readonly string[] = []): string[] =>
      names.filter((name) => !Object.hasOwn(object, name));
    for (const name of missing(rules.required)) this.#fail('required', 'is required', name);
    for (const key of Object.keys(object)) {
      this.#apply(rules.dependentSchemas?.get(key));
      for (const name of missing(rules.dependentRequired?.get(key))) {
        const old = this.node.notes.messages?.keywords.has('dependencies');
        this.#fail(old ? 'dependencies' : 'dependentRequired', `is required with ${key}`, name);
      }
    }
    for (const [key, part] of Object.entries(object)) this.#property(key, part);
  }

  #property(key: string, part: unknown): void {
    const { properties, patternProperties, additionalProperties, unevaluatedProperties } =
      this.node.rules;
    const matching = [...(patternProperties ?? [])].filter(([pattern]) => pattern.test(key));
    const declared = properties?.get(key);
    if (declared) this.#part('properties', declared, key, part);
    for (const [, node] of matching) this.#part('patternProperties', node, key, part);
    if (additionalProperties && !declared && matching.length === 0) {
      this.#part('additionalProperties', additionalProperties, key, part);
    }
    if (unevaluatedProperties && !this.#evaluated.has(key)) {
      this.#part('unevaluatedProperties', unevaluatedProperties, key, part);
    }
    const { propertyNames } = this.node.rules;
    for (const { message } of propertyNames ? new Trial(propertyNames, key).faults : []) {
      this.#fail('propertyNames', `is a name that ${message}`, key);
    }
  }
}

/** Why a JSON value fails any of these schemas. */
export function validate(nodes: readonly SchemaNode[], value: unknown): Fault[] {
  return nodes.flatMap((node) => new Trial(node, value).faults);
}
