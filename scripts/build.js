import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setUp } from './lib/install.js';
import { exclusively } from './lib/lock.js';
import { run } from './lib/run.js';
import { unlessCurrent } from './lib/stamp.js';
import { filesUnder, packages, root } from './lib/workspace.js';

// npm installs from a git URL by installing the root's dependencies in a clone and running
// `prepare`. pnpm runs `prepare` after every install in the workspace, and `prepack` to pack.
const { npm_lifecycle_event: event, npm_config_user_agent: client } = process.env;
if (event === 'prepare' && client?.startsWith('pnpm/')) process.exit();

if (!existsSync(join(root, 'node_modules/typescript'))) setUp();

const folders = packages().map(({ path }) => path);
const inputs = () => [
  join(root, 'tsconfig.json'),
  ...filesUnder(join(root, 'scripts')),
  ...folders.flatMap((folder) =>
    filesUnder(folder).filter(
      (file) => !file.startsWith(join(folder, 'test')) && file !== join(folder, 'LICENSE'),
    ),
  ),
];
const outputs = [root, ...folders].map((folder) => join(folder, 'dist'));
// Loading the compiler takes a second, so it waits until there is something to build.
const compile = () => run(process.execPath, [join(root, 'scripts/compile.js')]);
const stamp = join(root, 'node_modules/.stagekit/build');
exclusively(`${stamp}.lock`, () => unlessCurrent({ stamp, inputs: inputs(), outputs }, compile));
