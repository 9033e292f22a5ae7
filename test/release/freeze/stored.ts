import { cpSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../../../scripts/lib/run.js';
import { startPostgres } from '../../support/postgres-server.js';

/** Runs the release's `write-stored.ts` in a project where `stagekit` is that release. */
export async function freezeStored({ checkout, folder, scratch }) {
  const project = join(scratch, 'project');
  mkdirSync(join(project, 'node_modules'), { recursive: true });
  symlinkSync(join(checkout, 'node_modules'), join(scratch, 'node_modules'), 'junction');
  symlinkSync(checkout, join(project, 'node_modules/stagekit'), 'junction');
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  cpSync(join(folder, 'program'), project, { recursive: true });

  const server = await startPostgres();
  try {
    const args = ['--import', 'tsx', 'write-stored.ts', join(scratch, 'stored'), server.url];
    run(process.execPath, args, { cwd: project });
  } finally {
    server.stop();
  }
  rmSync(join(folder, 'stored'), { recursive: true, force: true });
  cpSync(join(scratch, 'stored'), join(folder, 'stored'), { recursive: true });
}
