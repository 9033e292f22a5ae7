import { join } from 'node:path';
import ts from 'typescript';
import { entries, root } from './workspace.js';

/** Where the report is checked in. */
export const reportFolder = join(root, 'api');

const dist = join(root, 'dist').replaceAll('\\', '/');
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

/**
 * The report of each entry of the built package, by its file. It has the declaration of every
 * export, and then of every type that those use and that no entry exports.
 * @returns {Map<string, string>}
 */
export function apiReports() {
  const all = entries().map((entry) => ({
    ...entry,
    types: join(root, entry.built.replace(/\.js$/, '.d.ts')),
  }));
  const options = { module: ts.ModuleKind.NodeNext, types: [], noLib: true };
  const program = ts.createProgram(
    all.map(({ types }) => types),
    options,
  );
  const checker = program.getTypeChecker();
  const surfaces = all.map((entry) => {
    const file = program.getSourceFile(entry.types);
    const module = file && checker.getSymbolAtLocation(file);
    if (!module) throw new Error(`${entry.types} is not built. Run npm run build.`);
    return { ...entry, exported: exportsOf(checker, module) };
  });
  const named = new Set(surfaces.flatMap(({ exported }) => exported.map(([, symbol]) => symbol)));

  return new Map(
    surfaces.map(({ name, rootName, exported }) => {
      const unnamed = reached(checker, exported, named);
      const sections = [
        `# ${[name, rootName].filter(Boolean).join(', ')}\n# Written by \`npm run api\`.`,
        ...exported.map(([as, symbol]) => `## ${as}\n${declared(symbol)}`),
        ...unnamed.map((symbol) => `## (not exported) ${symbol.name}\n${declared(symbol)}`).sort(),
      ];
      const file = `${name.replace('@stagekit/', '').replaceAll('/', '-')}.txt`;
      return [join(reportFolder, file), `${sections.join('\n\n')}\n`];
    }),
  );
}

/** @param {ts.TypeChecker} checker @param {ts.Symbol} symbol */
function original(checker, symbol) {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/**
 * A module's exports in order of name. Those of an exported namespace are `namespace.name`.
 * @param {ts.TypeChecker} checker @param {ts.Symbol} module @returns {[string, ts.Symbol][]}
 */
function exportsOf(checker, module, prefix = '') {
  return checker
    .getExportsOfModule(module)
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((alias) => {
      const symbol = original(checker, alias);
      return symbol.declarations?.some(ts.isSourceFile)
        ? exportsOf(checker, symbol, `${prefix}${alias.name}.`)
        : [[prefix + alias.name, symbol]];
    });
}

/** The statements of ours that declare a symbol at the top of a file. @param {ts.Symbol} symbol */
function statementsOf(symbol) {
  return (symbol.declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter(({ parent }) => parent && ts.isSourceFile(parent) && parent.fileName.startsWith(dist));
}

/** Paths are left out, so that moving a file changes nothing. @param {ts.Symbol} symbol */
function declared(symbol) {
  return statementsOf(symbol)
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()))
    .join('\n')
    .replace(/^(export )?(declare )?/gm, '')
    .replace(/import\(["']\.[^)]*\)\./g, '')
    .replace(/^ *#private;\n/gm, '');
}

/**
 * What the exports' declarations use, at any remove, apart from what is `named`.
 * @param {ts.TypeChecker} checker @param {[string, ts.Symbol][]} exported @param {Set<ts.Symbol>} named
 */
function reached(checker, exported, named) {
  const found = new Set(exported.map(([, symbol]) => symbol));
  /** @param {ts.Node} node */
  const visit = (node) => {
    const used = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    const symbol = used && original(checker, used);
    if (symbol && !named.has(symbol) && statementsOf(symbol).length > 0) found.add(symbol);
    ts.forEachChild(node, visit);
  };
  for (const symbol of found) statementsOf(symbol).forEach(visit);
  return [...found].filter((symbol) => !named.has(symbol));
}
