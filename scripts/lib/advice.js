// Marks the text that only a programmer reads, so that a production bundle drops it. What is thrown,
// and when, stays the same.
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { nodesOf } from './syntax.js';

/** @typedef {import('./syntax.js').Splice} Splice */

const SHORT_MESSAGE = 'Stagekit refused this call. A development build says why.';

/** The calls that are given a message for a programmer, and which argument it is. */
const MESSAGES = new Map([
  ['misuse', 0],
  ['SchemaError', 0],
  ['refuseExtra', 1],
]);

// Bundlers replace `process.env.NODE_ENV`. Under one that does not, a page has no `process`, so it is
// first read in a `try`. A minifier leaves nothing of either.
const IF_DEVELOPMENT = "if (process.env.NODE_ENV !== 'production')";
const TEXT_BEFORE = `((() => { try { ${IF_DEVELOPMENT} return `;
const TEXT_AFTER = '; } catch {} })()';

/**
 * The splices that leave advice to development, for each of these modules.
 * @param {ts.SourceFile[]} modules @returns {Map<ts.SourceFile, Splice[]>}
 */
export function adviceSplices(modules) {
  const nodes = modules.flatMap(nodesOf);
  const calls = nodes.filter((node) => ts.isCallExpression(node) || ts.isNewExpression(node));
  const messages = calls.flatMap((call) => messageOf(call) ?? []).filter(isWritten);
  const words = wordsFor(messages, calls, functionFinder(nodes));

  const splices = new Map(modules.map((module) => [module, /** @type {Splice[]} */ ([])]));
  /** @param {ts.Node} node @param {string} before @param {string} after */
  const wrap = (node, before, after) =>
    splices
      .get(node.getSourceFile())
      ?.push([node.getStart(), node.getStart(), before], [node.end, node.end, after]);
  for (const text of [...messages, ...words]) {
    const fallback = isUsageError(text.parent) ? ` ?? '${SHORT_MESSAGE}'` : '';
    wrap(text, TEXT_BEFORE, `${TEXT_AFTER}${fallback})`);
  }
  for (const parameter of nodes.filter(takesMessage)) wrap(parameter, '', ` = '${SHORT_MESSAGE}'`);

  return splices;
}

/** @param {ts.CallExpression | ts.NewExpression} call */
function messageOf(call) {
  return call.arguments?.[isUsageError(call) ? 1 : (MESSAGES.get(call.expression.getText()) ?? -1)];
}

/** Whether this makes what `misuse` does, as code outside core may. @param {ts.Node} node */
function isUsageError(node) {
  if (!ts.isNewExpression(node) || node.expression.getText() !== 'StageError') return false;
  return node.arguments?.[0]?.getText() === "'USAGE'";
}

/** Whether this is the parameter by which one of `MESSAGES` is given its message. @param {ts.Node} node */
function takesMessage(node) {
  if (!ts.isParameter(node)) return false;
  const { parent } = node;
  const { name } = ts.isConstructorDeclaration(parent) ? parent.parent : parent;
  return MESSAGES.get(name?.getText() ?? '') === parent.parameters.indexOf(node);
}

/**
 * Whether text is written out at the call. A message that is only passed along stays.
 * @param {ts.Node} node @returns {boolean}
 */
function isWritten(node) {
  if (ts.isBinaryExpression(node))
    return node.operatorToken.kind === ts.SyntaxKind.PlusToken && isWritten(node.left);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].every(isWritten);
  return ts.isStringLiteralLike(node) || ts.isTemplateExpression(node);
}

/**
 * The text that is passed to functions which use it for nothing but advice, however indirectly.
 * @param {ts.Node[]} advice @param {(ts.CallExpression | ts.NewExpression)[]} calls
 * @param {ReturnType<typeof functionFinder>} functionOf
 */
function wordsFor(advice, calls, functionOf) {
  const unread = new Set(advice);
  /** @param {ts.Node} node */
  const isUnread = (node) => ts.findAncestor(node, (outer) => unread.has(outer)) !== undefined;
  const passed = calls.flatMap((call) => {
    const callee = functionOf(call.expression);
    if (!callee?.body || call.arguments?.some(ts.isSpreadElement)) return [];
    const identifiers = nodesOf(callee).filter(ts.isIdentifier);
    return (call.arguments ?? []).flatMap((argument, at) => {
      const { name, dotDotDotToken } = callee.parameters[at] ?? {};
      if (!name || !ts.isIdentifier(name) || dotDotDotToken) return [];
      const names = [name.text, 'arguments'];
      const uses = identifiers.filter((use) => use !== name && names.includes(use.text));
      return [{ argument, uses }];
    });
  });
  /** @type {ts.Node[]} */
  const words = [];
  for (let known = 0; known < unread.size; ) {
    known = unread.size;
    for (const { argument, uses } of passed) {
      const isText = isWritten(argument);
      if (!(isText || ts.isIdentifier(argument)) || isUnread(argument)) continue;
      if (!uses.every(isUnread)) continue;
      unread.add(argument);
      if (isText) words.push(argument);
    }
  }
  return words;
}

/**
 * Finds the function that a call names, unless its name could mean two things.
 * @param {ts.Node[]} nodes
 */
function functionFinder(nodes) {
  /** @type {Map<string, ts.Node[]>} */
  const declared = new Map();
  for (const node of nodes) {
    const isBinding =
      ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node);
    const isNamed = ts.isFunctionLike(node) || ts.isClassLike(node) || ts.isImportSpecifier(node);
    const name = (isBinding || isNamed) && node.name?.getText();
    if (name) declared.set(name, [...(declared.get(name) ?? []), node]);
  }
  /** @param {ts.Node} callee @returns {ts.FunctionLikeDeclaration | undefined} */
  return (callee) => {
    const module = callee.getSourceFile();
    const all = declared.get(callee.getText().replace(/^this\.#/, '#')) ?? [];
    const [own, other] = all.filter((node) => node.getSourceFile() === module);
    if (!own || other) return undefined;
    if (ts.isImportSpecifier(own) && !own.propertyName) {
      const from = own.parent.parent.parent.moduleSpecifier.getText().slice(1, -1);
      const file = join(dirname(module.fileName), from);
      return all
        .filter(ts.isFunctionDeclaration)
        .find(({ parent }) => ts.isSourceFile(parent) && join(parent.fileName) === file);
    }
    if (ts.isVariableDeclaration(own) && own.parent.flags & ts.NodeFlags.Const)
      return own.initializer && ts.isArrowFunction(own.initializer) ? own.initializer : undefined;
    const isPrivate = ts.isMethodDeclaration(own) && ts.isPrivateIdentifier(own.name);
    return isPrivate || ts.isFunctionDeclaration(own) ? own : undefined;
  };
}
