import type { ArrayExpression, Node, Program, Statement } from '@babel/types';
import type { Source } from './source.js';

/** The parts of a backup module. */
export interface Outline {
  /** Imports and constants, including those inside the exported function. */
  readonly declarations: readonly Statement[];
  readonly list: ArrayExpression;
}

const SHAPE = 'A backup holds imports, constants and `export default () => [ … ]`.';

/** A node without the type syntax around it, which has no effect on its value. */
export function bare(node: Node): Node {
  let inner = node;
  while (
    inner.type === 'TSAsExpression' ||
    inner.type === 'TSSatisfiesExpression' ||
    inner.type === 'TSTypeAssertion' ||
    inner.type === 'TSNonNullExpression'
  ) {
    inner = inner.expression;
  }
  return inner;
}

/** What a statement declares, if it is `const name = …` or `function name`. */
function definitionOf(statement: Statement, name: string): Node | undefined {
  if (statement.type === 'FunctionDeclaration' && statement.id?.name === name) return statement;
  if (statement.type !== 'VariableDeclaration') return undefined;
  const [only, another] = statement.declarations;
  const matches = !another && only?.id.type === 'Identifier' && only.id.name === name;
  return (matches && only.init) || undefined;
}

/** Finds the list of instances, and refuses any statement that is not about data. */
export function outline(program: Program, source: Source): Outline | undefined {
  const statements: Statement[] = [];
  let exported: Node | undefined;
  for (const statement of program.body) {
    if (statement.type === 'ExportDefaultDeclaration') exported = statement.declaration;
    else if (statement.type !== 'ExportNamedDeclaration') statements.push(statement);
    else statements.push(statement.declaration ?? statement);
  }
  if (!exported) return undefined;

  const follow = (given: Node): Node => {
    const node = bare(given);
    if (node.type !== 'Identifier') return node;
    for (const [at, statement] of statements.entries()) {
      const definition = definitionOf(statement, node.name);
      if (!definition) continue;
      statements.splice(at, 1);
      return bare(definition);
    }
    return node;
  };

  let list = follow(exported);
  if (
    list.type === 'ArrowFunctionExpression' ||
    list.type === 'FunctionExpression' ||
    list.type === 'FunctionDeclaration'
  ) {
    if (list.async || list.generator || list.params.length > 0) {
      source.refuse(list, `is not a plain function without parameters. ${SHAPE}`);
    }
    let result: Node = list.body;
    if (result.type === 'BlockStatement') {
      const last: Statement | undefined = result.body.at(-1);
      if (last?.type !== 'ReturnStatement' || !last.argument) {
        source.refuse(last ?? result, `does not return the list of instances. ${SHAPE}`);
      }
      for (const statement of result.body.slice(0, -1)) statements.push(statement);
      result = last.argument;
    }
    list = follow(result);
  }
  if (list.type !== 'ArrayExpression') source.refuse(list, `is not a list of instances. ${SHAPE}`);
  return { declarations: statements.filter((statement) => declares(statement, source)), list };
}

function declares(statement: Statement, source: Source): boolean {
  switch (statement.type) {
    case 'ImportDeclaration':
    case 'VariableDeclaration':
      return true;
    case 'EmptyStatement':
    case 'TSTypeAliasDeclaration':
    case 'TSInterfaceDeclaration':
      return false;
    default:
      return source.refuse(statement, `is not data. ${SHAPE}`);
  }
}
