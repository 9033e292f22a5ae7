import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import { root } from '../../../scripts/lib/workspace.js';

export const testTool = createRequire(join(root, 'test/package.json'));

export const variants = [18, 19].flatMap((react) =>
  [false, true].map((compiled) => ({
    name: `React ${react}${compiled ? ', compiled' : ''}`,
    react,
    compiled,
  })),
);

/** The compiler skips what it cannot handle, so this makes it throw instead. */
function compile(filename, react) {
  const options = { target: String(react), panicThreshold: 'all_errors' };
  const { code } = testTool('@babel/core').transformSync(readFileSync(filename, 'utf8'), {
    filename,
    parserOpts: { plugins: ['jsx'] },
    plugins: [[testTool('babel-plugin-react-compiler'), options]],
  });
  if (!/compiler-runtime/.test(code)) throw new Error(`${filename} was not compiled.`);
  return code;
}

/** A file of `app/` with one version of React, as a script that sets the variable `app`. */
export async function bundle(entry, { react, compiled }, platform: 'node' | 'browser') {
  const resolveDir = react === 18 ? join(root, 'test/react-18') : root;
  const setup = (bundler) => {
    bundler.onResolve({ filter: /^react/ }, ({ path, kind, pluginData }) =>
      pluginData ? undefined : bundler.resolve(path, { kind, resolveDir, pluginData: true }),
    );
    if (!compiled) return;
    bundler.onLoad({ filter: /\.jsx$/ }, ({ path }) => ({
      contents: compile(path, react),
      loader: 'jsx',
    }));
  };
  const { outputFiles } = await build({
    entryPoints: [join(root, 'packages/react/test/app', entry)],
    bundle: true,
    write: false,
    format: 'iife',
    globalName: 'app',
    platform,
    jsx: 'automatic',
    plugins: [{ name: 'variant', setup }],
  });
  return outputFiles[0].text;
}

export async function load(entry, variant) {
  const app = new Function('require', `${await bundle(entry, variant, 'node')}; return app;`)(
    testTool,
  );
  if (!app.React.version.startsWith(`${variant.react}.`)) throw new Error('The wrong React.');
  return app;
}
