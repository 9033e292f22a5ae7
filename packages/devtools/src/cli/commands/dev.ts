import { spawn } from 'node:child_process';
import { type Command, InvalidArgumentError } from 'commander';
import { databaseAt, isToBeMade, noDatabase, requireStage } from '../database.js';
import { DevServer } from '../dev/dev-server.js';
import { loadModels } from '../load-models.js';
import { listed, planOf, refusePending } from '../open-stage.js';
import {
  type BranchedOptions,
  branchOption,
  createOption,
  dbOption,
  modelsOption,
  wholeNumber,
} from '../options.js';
import type { Output } from '../output.js';
import { Sources } from '../sources.js';

interface Options extends BranchedOptions {
  readonly port?: number;
  readonly readOnly?: boolean;
  readonly create?: boolean;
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

/** `stagekit dev` */
export function addDev(program: Command, output: Output): void {
  program
    .command('dev')
    .description('see, edit and rewind the data in a browser')
    .option('--port <number>', 'the port (default: the first free one from 4747)', portNumber)
    .option('--read-only', 'refuse every write')
    .option('--no-open', 'print the address, and open no browser')
    .addOption(createOption('make the database that --db names, or add a stage to it'))
    .addOption(branchOption('write'))
    .addOption(modelsOption())
    .addOption(dbOption())
    .action(async ({ open, create, ...options }: Options, command: Command) => {
      const sources = new Sources();
      const project = await loadModels(options.models, sources);
      const database = databaseAt(options);
      const { label } = database;
      const isNew = !options.readOnly && (await isToBeMade(database, create));
      // Only a name that was typed can be mistyped.
      const mayCreate = create || command.getOptionValueSource('db') === 'default';
      if (isNew && !mayCreate && database.kind !== 'memory') throw noDatabase(database, '--create');
      if (options.readOnly) await requireStage(database);
      output.progress(`Opening ${label}`);
      const plan = await planOf(project, database);
      if (options.readOnly) refusePending(plan, database);

      const server = new DevServer({ ...options, database }, output);
      const url = await server.serve(project);
      const stop = new AbortController();
      const abort = (): void => stop.abort();
      for (const signal of SIGNALS) process.once(signal, abort);
      try {
        output.result({ url }, [
          `The devtools for ${label} are at ${url}`,
          ...(isNew ? [`${label} is new.`] : []),
          ...(!isNew && plan.steps[0] ? [listed(`Migrated ${label}:`, plan.steps)] : []),
          'Ctrl+C stops them.',
        ]);
        if (open && process.stdout.isTTY) openBrowser(url);
        await server.follow(sources, stop.signal);
      } finally {
        for (const signal of SIGNALS) process.off(signal, abort);
        await server.close();
      }
    });
}
