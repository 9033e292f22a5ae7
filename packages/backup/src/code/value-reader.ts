import type {
  CallExpression,
  NewExpression,
  Node,
  ObjectExpression,
  ObjectProperty,
} from '@babel/types';
import {
  limits as coreLimits,
  type Instance,
  LimitError,
  type TypeDescription,
  ValidationError,
} from '@stagekit/core';
import type { IdLedger } from '../id-ledger.js';
import { limits } from '../limits.js';
import { fieldNamed, fieldsOf, itemOf, nameInDoubt } from '../part-types.js';
import { bare } from './outline.js';
import { itemsOf } from './parse-module.js';
import { detached, GLOBAL_VALUES, readDate } from './read-scalar.js';
import { memberName, type Scope } from './scope.js';
import { type Source, tooManyValues } from './source.js';

type Type = TypeDescription | undefined;

/**
 * Gives an expression the value that running it would, for the few forms that are data. The models
 * validate; a field's type only serves to follow `renamedFrom` and to look up enum members.
 */
export class ValueReader {
  readonly #source: Source;
  readonly #scope: Scope;
  readonly #ids: IdLedger<number>;
  /** Constants that hold an instance, which is made once however often it is named. */
  readonly #made = new Map<Node, unknown>();
  readonly #used = new Set<Node>();
  #depth = 0;
  /** Constants that name each other could multiply a small file without end. */
  #valuesLeft: number;

  constructor(source: Source, scope: Scope, ids: IdLedger<number>) {
    this.#source = source;
    this.#scope = scope;
    this.#ids = ids;
    this.#valuesLeft = source.text.length + limits.codeValues;
  }

  read(node: Node, type?: Type): unknown {
    if (--this.#valuesLeft < 0) throw tooManyValues(this.#source.placeOf(node));
    // The deepest JSON value may itself sit inside instances and containers.
    if (++this.#depth > 2 * coreLimits.depth) {
      throw new LimitError(
        `${this.#source.placeOf(node)}: this value contains itself or nests too deeply. ` +
          "Use Model.ref(id) between instances, or raise limits.depth, from 'stagekit'.",
      );
    }
    const value = this.#evaluate(bare(node), type);
    this.#depth--;
    return value;
  }

  /** A constant that nothing names must still be data, and an instance in it would be lost. */
  checkUnusedConstants(): void {
    for (const node of this.#scope.constants.toReversed()) {
      if (this.#used.has(node)) continue;
      this.#constant(node, undefined);
      if (this.#made.has(node)) this.#source.refuse(node, 'is never used. Add it to the list.');
    }
  }

  #constant(node: Node, type: Type): unknown {
    this.#used.add(node);
    const inner = bare(node);
    const isInstance =
      inner.type === 'NewExpression' && this.#scope.resolve(inner.callee)?.kind === 'import';
    if (!isInstance) return this.read(node, type);
    if (!this.#made.has(node)) this.#made.set(node, this.read(node));
    return this.#made.get(node);
  }

  #evaluate(node: Node, type: Type): unknown {
    switch (node.type) {
      case 'StringLiteral':
        return detached(node.value);
      case 'NumericLiteral':
      case 'BooleanLiteral':
        return node.value;
      case 'NullLiteral':
        return null;
      case 'BigIntLiteral':
        return BigInt(node.value);
      case 'TemplateLiteral':
        if (node.expressions[0]) this.#source.notData(node.expressions[0]);
        return detached(node.quasis[0]?.value.cooked ?? '');
      case 'UnaryExpression':
        return this.#signed(node, node.operator, node.argument);
      case 'ArrayExpression':
        return itemsOf(node, this.#source).map((item, at) => this.read(item, itemOf(type, at)));
      case 'ObjectExpression':
        return this.#object(node, type);
      case 'NewExpression':
        return this.#construct(node, type);
      case 'CallExpression':
        return this.#call(node);
      default:
        return this.#named(node, type);
    }
  }

  #signed(node: Node, operator: string, argument: Node): number | bigint {
    const value = operator === '-' || operator === '+' ? this.read(argument) : undefined;
    if (typeof value !== 'number' && typeof value !== 'bigint') this.#source.notData(node);
    return operator === '-' ? -value : value;
  }

  #named(node: Node, type: Type): unknown {
    const binding = this.#scope.resolve(node);
    if (binding?.kind === 'constant') return this.#constant(binding.value, type);
    if (binding?.kind === 'global' && GLOBAL_VALUES.has(binding.name)) {
      return GLOBAL_VALUES.get(binding.name);
    }
    if (node.type === 'MemberExpression' && this.#scope.resolve(node.object)?.kind === 'import') {
      const member = type?.values?.[type.names?.indexOf(memberName(node) ?? '') ?? -1];
      if (member !== undefined) return member;
    }
    return this.#source.notData(node);
  }

  #keyOf(property: Node): string {
    if (property.type !== 'ObjectProperty') this.#source.notData(property);
    const { key, computed, shorthand } = property;
    const name = key.type === 'Identifier' && !computed ? key.name : this.read(key);
    if (typeof name !== 'string' && typeof name !== 'number') this.#source.notData(key);
    if (name === '__proto__' && !computed && !shorthand) {
      this.#source.refuse(key, "would set a prototype. Write ['__proto__'] to make it a key.");
    }
    return String(name);
  }

  #object(node: ObjectExpression, type: Type): Record<string, unknown> {
    const all = node.properties as ObjectProperty[];
    const tag = type?.tag && all.find((property) => this.#keyOf(property) === type.tag);
    const fields = fieldsOf(type, tag && this.read(tag.value));
    const result: Record<string, unknown> = {};
    for (const property of all) {
      const key = this.#keyOf(property);
      const field = fieldNamed(fields, key);
      const name = field?.name ?? key;
      if (Object.hasOwn(result, name)) {
        this.#source.refuse(property, `gives "${name}" a second value. Remove one.`);
      }
      const value = this.read(property.value, field);
      if (name !== '__proto__') result[name] = value;
      else Object.defineProperty(result, name, { value, enumerable: true });
    }
    const doubt = nameInDoubt(fields, result);
    if (doubt) this.#source.refuse(node, `${doubt.message}.`);
    return result;
  }

  #argument(node: NewExpression | CallExpression, type?: Type): unknown {
    const [first, second] = node.arguments;
    if (second) this.#source.refuse(node, 'has more than one argument. Give it just the value.');
    return first && this.read(first, type);
  }

  #construct(node: NewExpression, type: Type): unknown {
    const binding = this.#scope.resolve(node.callee);
    const builtIn = binding?.kind === 'global' ? binding.name : undefined;
    if (builtIn === 'Date') return readDate(this.#argument(node), node, this.#source);
    if (builtIn !== 'Set' && builtIn !== 'Map' && builtIn !== 'Uint8Array') {
      return this.#instance(node);
    }
    const items = this.#argument(node, type) ?? [];
    if (!Array.isArray(items)) this.#source.refuse(node, 'needs an array of its items.');
    if (builtIn === 'Set') return new Set(items);
    if (builtIn === 'Uint8Array') {
      const isByte = (item: unknown): boolean => typeof item === 'number' && item === (item & 255);
      if (!items.every(isByte)) this.#source.refuse(node, 'needs whole numbers from 0 to 255.');
      return new Uint8Array(items);
    }
    const isPair = (item: unknown): boolean => Array.isArray(item) && item.length === 2;
    if (!items.every(isPair)) this.#source.refuse(node, 'needs an array of [key, value] pairs.');
    const map = new Map(items);
    if (map.size < items.length) this.#source.refuse(node, 'has a key twice. Remove one.');
    return map;
  }

  #instance(node: NewExpression): Instance {
    const { modelClass, fields } = this.#scope.model(node.callee);
    const init = this.#argument(node, { kind: 'object', fields });
    const subject = (): string => {
      const id = (init as Partial<Instance> | null | undefined)?.id;
      return modelClass.modelName + (typeof id === 'string' ? ` ${JSON.stringify(id)}` : '');
    };
    const instance = this.#validating(node, subject, () => new modelClass(init as never));
    this.#ids.declare(modelClass.modelName, instance.id, node.start ?? 0);
    return instance;
  }

  #call(node: CallExpression): unknown {
    const callee = bare(node.callee);
    const method = memberName(callee);
    if (callee.type !== 'MemberExpression' || (method !== 'ref' && method !== 'encoded')) {
      this.#source.notData(node);
    }
    const { modelClass } = this.#scope.model(callee.object);
    const given = this.#argument(node);
    if (method === 'encoded') return modelClass.encoded(given);
    const subject = (): string => `The ref to ${modelClass.modelName}`;
    const reference = this.#validating(node, subject, () => modelClass.ref(given as string));
    this.#ids.refer(modelClass.modelName, given as string, node.start ?? 0);
    return reference;
  }

  /** Adds the place of the refused field to a model's own error. */
  #validating<T>(node: NewExpression | CallExpression, subject: () => string, make: () => T): T {
    try {
      return make();
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
      const [field] = error.issues[0]?.path.split('.') ?? [];
      const init = node.arguments[0] && bare(node.arguments[0]);
      const properties = init?.type === 'ObjectExpression' ? init.properties : [];
      const culprit = properties.find((property) => this.#keyOf(property) === field) ?? node;
      throw new ValidationError(`${this.#source.placeOf(culprit)}: ${subject()}`, error.issues);
    }
  }
}
