import { spawn } from 'node:child_process';
import { branches, Stage } from '@stagekit/core';
import { type Command, InvalidArgumentError } from 'commander';
import { host } from '../../host/devtools.js';
import { layoutBeside } from '../../host/layout-file.js';
import { databaseAt, requireExisting } from '../database.js';
import { loadModels } from '../load-models.js';
import { withStage } from '../open-stage.js';
import {
  type BranchedOptions,
  branchOption,
  dbOption,
  modelsOption,
  wholeNumber,
} from '../options.js';
import type { Output } from '../output.js';

interface Options extends BranchedOptions {
  readonly port?: number;
  readonly readOnly?: boolean;
  readonly open: boolean;
}

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };
const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

function portNumber(text: string): number {
  if (wholeNumber(text) < 2 ** 16) return Number(text);
  throw new InvalidArgumentError('It must be below 65536.');
}

/** The address is printed too, so a machine without a browser loses nothing. */
function openBrowser(url: string): void {
  spawn(OPENERS[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}

function interruption(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      for (const signal of SIGNALS) process.off(signal, stop);
      resolve();
    };
    for (const signal of SIGNALS) process.on(signal, stop);
  });
}

/** `stagekit dev` */
export function addDev(program: Command, output: Output): void {
  program
    .command('dev')
    .description('see, edit and rewind the data in a browser')
    .option('--port <number>', 'the port (default: the first free one from 4747)', portNumber)
    .option('--read-only', 'refuse every write')
    .option('--no-open', 'print the address, and open no browser')
    .addOption(branchOption('write'))
    .addOption(modelsOption())
    .addOption(dbOption())
    .action(async ({ port, readOnly, open, branch, ...paths }: Options) => {
      const { models, migrations } = await loadModels(paths.models);
      const database = databaseAt(paths.db);
      if (readOnly) requireExisting(database);
      output.progress(`Opening ${database.label}`);
      const backRepo = database.backRepo(readOnly ? 'read' : 'write');
      await withStage(Stage.open(models, { backRepo, migrations, live: true }), async (stage) => {
        stage.on('error', (error) => output.warn(`error: ${(error as Error).message}`));
        if (branch !== undefined)
          await (await branches(stage).open(branch, { create: !readOnly })).close();
        const title = database.label;
        const layout = layoutBeside(paths.models);
        const settings = { port, readOnly, title, layout, branch, attached: false };
        const { url, close } = await host(stage, settings);
        const stopped = interruption();
        output.result({ url }, [`The devtools for ${title} are at ${url}`, 'Ctrl+C stops them.']);
        if (open && process.stdout.isTTY) openBrowser(url);
        await stopped;
        await close();
      });
    });
}
