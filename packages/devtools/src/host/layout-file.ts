// The file is the person's as much as ours. It is read afresh for each change, what is not about
// the boxes that moved stays as it is, and one that cannot be understood is never written.
import { randomUUID } from 'node:crypto';
import { readFile, realpath, rename, rm, writeFile } from 'node:fs/promises';
import { basename, format, parse } from 'node:path';
import { FormatError, StageError } from '@stagekit/core';
import { positionsIn } from '../shared/positions.js';
import type { Setup } from '../shared/protocol.js';
import { answer, bodyOf, editor, type Routes } from './answers.js';

type Layout = Readonly<Record<string, unknown>>;

/** Where the layout of a models file is kept: `models.layout.json` for `models.ts`. */
export function layoutBeside(models: string): string {
  const { dir, name } = parse(models);
  return format({ dir, name, ext: '.layout.json' });
}

async function read(path: string): Promise<Layout> {
  try {
    const text = new TextDecoder('utf-8', { fatal: true }).decode(await readFile(path)).trim();
    const layout: unknown = JSON.parse(text || '{}');
    if (typeof layout === 'object' && layout !== null && !Array.isArray(layout))
      return layout as Layout;
    throw new Error('it holds no JSON object');
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    if (code === 'ENOENT') return {};
    throw new FormatError(
      `${basename(path)} cannot be read (${message}), so it is left as it is. Mend or delete it.`,
    );
  }
}

/** One line for each model, in the order of their names, so that a move is a line in a diff. */
function textOf(layout: Layout): string {
  const line = (name: string): string => {
    const entry = JSON.stringify(layout[name], null, 1).replace(/\n */g, ' ');
    return `  ${JSON.stringify(name)}: ${entry}`;
  };
  const lines = Object.keys(layout).sort().map(line);
  return lines.length > 0 ? `{\n${lines.join(',\n')}\n}\n` : '{}\n';
}

async function write(path: string, layout: Layout): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const draft = `${target}.${randomUUID()}.tmp`;
  try {
    await writeFile(draft, textOf(layout), { flush: true });
    await rename(draft, target);
  } catch (cause) {
    await rm(draft, { force: true });
    const { code } = cause as NodeJS.ErrnoException;
    throw new StageError('USAGE', `${path} cannot be written (${code}). Check its folder.`);
  }
}

/** Reads the diagram's layout, places boxes in it, and takes out those of these models. */
export function layoutRoutes(path: string, setup: Setup): Routes {
  const editing = editor(setup);
  const names = setup.models.flatMap(({ name, renamedFrom = [] }) => [name, ...renamedFrom]);
  let last: Promise<unknown> = Promise.resolve();
  const change = (edit: (layout: Layout) => Layout): Promise<void> => {
    const done = last.then(async () => write(path, edit(await read(path))));
    last = done.catch(() => {});
    return done;
  };
  return {
    'POST /layout': () => answer(async () => positionsIn(await last.then(() => read(path)))),
    'POST /layout/place': (_, request) =>
      editing(async () => {
        const placed = Object.entries(positionsIn(await bodyOf(request, () => request.json())));
        await change((layout) => ({
          ...layout,
          ...Object.fromEntries(
            placed.map(([name, at]) => [name, { ...asEntry(layout[name]), ...at }]),
          ),
        }));
      }),
    'POST /layout/reset': () =>
      editing(() =>
        change((layout) =>
          Object.fromEntries(Object.entries(layout).filter(([name]) => !names.includes(name))),
        ),
      ),
  };
}

function asEntry(value: unknown): object {
  return typeof value === 'object' && !Array.isArray(value) ? { ...value } : {};
}
