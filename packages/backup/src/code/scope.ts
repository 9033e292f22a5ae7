import type { ImportDeclaration, Node, VariableDeclaration } from '@babel/types';
import { describe, type FieldDescription, type ModelClass } from '@stagekit/core';
import type { Models } from '../format.js';
import { bare } from './outline.js';
import type { Source } from './source.js';

/** A model's class, and its fields as plain data. */
export interface KnownModel {
  readonly modelClass: ModelClass;
  readonly fields: readonly FieldDescription[];
}

/** What a name in the file stands for. */
export type Binding =
  | { readonly kind: 'import' | 'global'; readonly name: string }
  | { readonly kind: 'namespace' }
  | { readonly kind: 'constant'; readonly value: Node };

/** The name after the dot in `a.b`, or in the brackets of `a['b']`. */
export function memberName(node: Node): string | undefined {
  if (node.type !== 'MemberExpression') return undefined;
  const { property, computed } = node;
  if (property.type === 'StringLiteral') return property.value;
  return !computed && property.type === 'Identifier' ? property.name : undefined;
}

/** The names that a backup imports and declares. No import is loaded: the stage has the models. */
export class Scope {
  readonly #source: Source;
  readonly #exportNames: readonly string[];
  readonly #models = new Map<string, KnownModel>();
  readonly #bindings = new Map<string, Binding>();
  /** The value of each constant, in the order of the file. */
  readonly constants: Node[] = [];

  constructor(source: Source, models: Models, declarations: readonly Node[]) {
    this.#source = source;
    this.#exportNames = Object.keys(models);
    this.#learn(models);
    for (const declaration of declarations) {
      if (declaration.type === 'ImportDeclaration') this.#import(declaration);
      if (declaration.type === 'VariableDeclaration') this.#declare(declaration);
    }
  }

  /** What `name`, `namespace.name` or `globalThis.name` stands for. */
  resolve(given: Node): Binding | undefined {
    const node = bare(given);
    if (node.type === 'Identifier') {
      return this.#bindings.get(node.name) ?? { kind: 'global', name: node.name };
    }
    const name = memberName(node);
    if (node.type !== 'MemberExpression' || name === undefined) return undefined;
    const owner = bare(node.object).type === 'Identifier' ? this.resolve(node.object) : undefined;
    if (owner?.kind === 'namespace') return { kind: 'import', name };
    const isGlobal = owner?.kind === 'global' && owner.name === 'globalThis';
    return isGlobal ? { kind: 'global', name } : undefined;
  }

  /** The model that a node names. Anything else is refused. */
  model(node: Node): KnownModel {
    const binding = this.resolve(node);
    if (binding?.kind === 'global' && this.#models.has(binding.name)) {
      this.#source.refuse(node, 'is not imported. Add it to the import at the top of the file.');
    }
    if (binding?.kind !== 'import') this.#source.notData(node);
    return (
      this.#models.get(binding.name) ??
      this.#source.refuse(
        node,
        `is not among the stage's models (${this.#exportNames.join(', ')}). If it was renamed, ` +
          `rename it here too, or give its model { renamedFrom: '${binding.name}' }.`,
      )
    );
  }

  /** An export name outranks a stored name, which outranks an earlier one. */
  #learn(models: Models): void {
    const byStoredName = new Map(describe(models).map((model) => [model.name, model]));
    const known = Object.entries(models).map(([exported, modelClass]) => {
      const { fields = [], renamedFrom = [] } = byStoredName.get(modelClass.modelName) ?? {};
      return { exported, renamedFrom, modelClass, fields };
    });
    for (const model of known) for (const name of model.renamedFrom) this.#models.set(name, model);
    for (const model of known) this.#models.set(model.modelClass.modelName, model);
    for (const model of known) this.#models.set(model.exported, model);
  }

  #import(declaration: ImportDeclaration): void {
    if (declaration.specifiers.length === 0) {
      this.#source.refuse(declaration, 'only runs code, which a backup never does. Remove it.');
    }
    for (const specifier of declaration.specifiers) {
      if (specifier.type === 'ImportSpecifier') {
        const { imported } = specifier;
        const name = imported.type === 'Identifier' ? imported.name : imported.value;
        this.#bind(specifier.local, { kind: 'import', name });
      } else if (specifier.type === 'ImportDefaultSpecifier') {
        this.#bind(specifier.local, { kind: 'import', name: 'default' });
      } else {
        this.#bind(specifier.local, { kind: 'namespace' });
      }
    }
  }

  #declare({ declarations }: VariableDeclaration): void {
    for (const declarator of declarations) {
      const value = declarator.init ?? this.#source.notData(declarator);
      this.#bind(declarator.id, { kind: 'constant', value });
      this.constants.push(value);
    }
  }

  #bind(name: Node, binding: Binding): void {
    if (name.type !== 'Identifier') this.#source.notData(name);
    if (this.#bindings.has(name.name)) this.#source.refuse(name, 'is declared twice. Rename one.');
    this.#bindings.set(name.name, binding);
  }
}
