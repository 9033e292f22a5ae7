import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { codeBlocks } from './code-blocks.js';
import { bundlerOptions, typeErrors, typeProbe, writeFiles } from './consumer.js';
import { run } from './run.js';
import { root } from './workspace.js';

/** The README's first program, after the files that it needs. @param {string} repository */
export function firstExample(repository) {
  const blocks = codeBlocks(readFileSync(join(repository, 'README.md'), 'utf8'));
  const end = blocks.findIndex(({ isProgram }) => isProgram) + 1;
  assert(end > 0, 'The README has no example.');
  return blocks.slice(0, end);
}

/**
 * Runs the example from JavaScript and from TypeScript in a project that has Stagekit installed,
 * and checks the types of all its entries.
 * @param {string} project
 * @param {import('./code-blocks.js').Block[]} example
 * @param {Map<string, string>} imports What the project calls each import of the root package.
 * @param {{ node: string, env: NodeJS.ProcessEnv }} runtime
 */
export function tryExample(project, example, imports, { node, env }) {
  const probe = typeProbe(imports.get('stagekit') ?? '', [...imports.values()]);
  writeFiles(project, { 'probe.ts': probe, 'probe.js': toJavaScript(probe) });
  run(node, ['probe.js'], { cwd: project, env });

  const [typed, plain] = [join(project, 'typescript'), join(project, 'javascript')];
  for (const { file, code } of example) {
    const source = code.replace(/'(stagekit[\w/-]*)'/g, (_, name) => `'${imports.get(name)}'`);
    writeFiles(typed, { [file]: source });
    writeFiles(plain, { [asJs(file)]: file.endsWith('.ts') ? toJavaScript(source) : source });
  }

  const program = example.at(-1)?.file ?? '';
  const nodeTypes = { types: ['node'], typeRoots: [join(root, 'node_modules/@types')] };
  for (const resolution of [{}, bundlerOptions]) {
    assert.equal(typeErrors(project, ['probe.ts'], resolution), '');
    assert.equal(typeErrors(typed, [program], { ...resolution, ...nodeTypes }), '');
  }
  run(node, [asJs(program)], { cwd: plain, env, stdio: 'pipe' });
  run(node, ['--import', import.meta.resolve('tsx'), program], { cwd: typed, env, stdio: 'pipe' });
}

/** @param {string} file */
function asJs(file) {
  return file.replace(/\.ts$/, '.js');
}

/** @param {string} source */
function toJavaScript(source) {
  return ts.transpile(source, { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 });
}
