import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { findHeaders, install } from '../../scripts/lib/install.js';
import { npm, run } from '../../scripts/lib/run.js';
import { readManifest, root } from '../../scripts/lib/workspace.js';

/** A Node to run subjects on. */
export interface Runtime {
  readonly program: string;
  readonly version: string;
  /** The folder in which its better-sqlite3 is installed. */
  readonly driverHome: string;
  readonly driverVersion: string;
}

const DRIVER = 'node_modules/better-sqlite3';

function runtime(program: string, version: string, driverHome: string): Runtime {
  const driverVersion = readManifest(join(driverHome, DRIVER)).version;
  return { program, version, driverHome, driverVersion };
}

/** This Node if it has that major version, or else one that is installed apart from the workspace. */
export function runtimeOf(major: number): Runtime {
  const { node } = process.versions;
  if (major === Number.parseInt(node, 10)) return runtime(process.execPath, node, root);

  const cwd = join(root, `node_modules/.stagekit/node-${major}`);
  const program = join(
    cwd,
    'node_modules/node/bin',
    process.platform === 'win32' ? 'node.exe' : 'node',
  );
  if (!existsSync(program)) {
    console.error(`Installing Node ${major}.`);
    mkdirSync(cwd, { recursive: true });
    const allowScripts = { node: true, 'better-sqlite3': true };
    writeFileSync(join(cwd, 'package.json'), JSON.stringify({ private: true, allowScripts }));
    npm(['install', `node@${major}`], { cwd, stdio: 'pipe' });
  }
  const asked = run(program, ['-p', 'JSON.stringify(process.versions)'], { stdio: 'pipe' });
  const versions: NodeJS.ProcessVersions = JSON.parse(asked);

  // The same choice of driver as the workspace's set-up makes.
  if (Number(versions.napi) >= 10) {
    const home = join(root, 'scripts/sqlite-13');
    install(home, [], 'Installing SQLite.');
    return runtime(program, versions.node, home);
  }
  if (!existsSync(join(cwd, DRIVER, 'build/Release/better_sqlite3.node'))) {
    console.error(`Installing SQLite for Node ${major}, which may take a few minutes.`);
    const env = {
      ...process.env,
      PATH: [dirname(program), process.env.PATH].join(delimiter),
      npm_config_nodedir: findHeaders(program),
    };
    const shell = process.platform === 'win32';
    run('npm', ['install', 'better-sqlite3@12'], { cwd, env, shell, stdio: 'pipe' });
  }
  return runtime(program, versions.node, cwd);
}
