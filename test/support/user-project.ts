import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { userOptions, writeFiles } from '../../scripts/lib/consumer.js';
import { run } from '../../scripts/lib/run.js';
import { root } from '../../scripts/lib/workspace.js';
import { scratchFolder } from './scratch-folder.js';

let isBuilt = false;

/** `npm test` has built already. This is for a test file that is run by itself. */
export function build() {
  if (isBuilt) return;
  run(process.execPath, [join(root, 'scripts/build.js')], { stdio: 'pipe' });
  isBuilt = true;
}

/** A folder, removed after the test, in which `stagekit` is the built package. */
export function userProject() {
  build();
  const outer = scratchFolder()();
  const folder = join(outer, 'project');
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  symlinkSync(join(root, 'node_modules'), join(outer, 'node_modules'), 'junction');
  symlinkSync(root, join(folder, 'node_modules/stagekit'), 'junction');
  writeFiles(folder, {
    'package.json': JSON.stringify({ type: 'module' }),
    'tsconfig.json': JSON.stringify({ compilerOptions: userOptions }),
  });
  return folder;
}

/** Runs a TypeScript program in its project, and gives what it printed. */
export function runProgram(folder: string, file: string) {
  const options = { cwd: folder, stdio: 'pipe', timeout: 60_000 } as const;
  return run(process.execPath, ['--import', 'tsx', file], options);
}
