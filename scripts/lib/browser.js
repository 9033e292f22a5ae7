// Makes the modules that a bundler takes for a page, one beside each built ES module. Every module has
// one, so that all the entries that a page imports share one core.
import { join, relative, sep } from 'node:path';
import ts from 'typescript';
import { adviceSplices } from './advice.js';
import { forBrowser } from './conditions.js';
import { nodesOf, spliced } from './syntax.js';
import { root } from './workspace.js';

/** @typedef {import('./syntax.js').Splice} Splice */

/** The code that most pages load, which is made smaller. */
const OF_PAGES = /^(core|react|server\/dist\/http)\//;

/** Here an error tells of stored data, a back repo or a server, which development may never have met. */
const KEEPS_MESSAGES = /^(core\/dist\/(records|testing)\/|server\/dist\/http\/http\.js)/;

/** What core loads on demand. */
const DEFERRED = 'core/dist/commits/deferred.js';

/**
 * esbuild makes a chunk of what a page shares with code that it loads later, and two halves of core
 * compress worse than the whole. This brings in no code, and has it count all of core as shared.
 */
const SHARE_ALL = `export {} from '${forBrowser('../index.js')}';\n`;

/**
 * @param {Map<string, string>} built Text by absolute path.
 * @returns {[file: string, text: string][]}
 */
export function filesForBrowser(built) {
  const modules = [...built]
    .filter(([file]) => file.endsWith('.js'))
    .map(([file, text]) => ({
      file,
      path: relative(join(root, 'packages'), file).replaceAll(sep, '/'),
      module: ts.createSourceFile(file, text, ts.ScriptTarget.ESNext, true),
    }));
  const advice = adviceSplices(
    modules
      .filter(({ path }) => OF_PAGES.test(path) && !KEEPS_MESSAGES.test(path))
      .map(({ module }) => module),
  );
  return modules.map(({ file, path, module }) => {
    const code = spliced(module.text, [
      ...importSplices(module),
      ...(OF_PAGES.test(path) ? fieldSplices(module) : []),
      ...(advice.get(module) ?? []),
    ]);
    return [forBrowser(file), path === DEFERRED ? code + SHARE_ALL : code];
  });
}

/** Points relative imports at the modules for browsers. @param {ts.SourceFile} module @returns {Splice[]} */
function importSplices(module) {
  return nodesOf(module)
    .filter(ts.isStringLiteral)
    .filter(({ text, parent }) => text.startsWith('.') && isImport(parent))
    .map((path) => [path.getStart(), path.end, `'${forBrowser(path.text)}'`]);
}

/** @param {ts.Node} node */
function isImport(node) {
  if (ts.isCallExpression(node)) return node.expression.kind === ts.SyntaxKind.ImportKeyword;
  return ts.isImportDeclaration(node) || ts.isExportDeclaration(node);
}

/**
 * Drops the declaration of a field that the constructor assigns anyway. In a subclass it stays, since
 * the assignment could meet an inherited accessor.
 * @param {ts.SourceFile} module @returns {Splice[]}
 */
function fieldSplices(module) {
  return module.statements.filter(ts.isClassDeclaration).flatMap(({ members, heritageClauses }) => {
    const statements = members.find(ts.isConstructorDeclaration)?.body?.statements;
    if (heritageClauses || !statements) return [];
    const assigned = statements.map(
      (statement) => /^this\.(\w+) = /.exec(statement.getText())?.[1],
    );
    return members
      .filter((member) => assigned.includes(/^(\w+);$/.exec(member.getText())?.[1] ?? ''))
      .map((member) => /** @type {Splice} */ ([member.getStart(), member.end, '']));
  });
}
