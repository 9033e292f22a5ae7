import { backRepoKit, StageError } from '@stagekit/core';
import { Command, CommanderError } from 'commander';
import { addBackup } from './commands/backup.js';
import { addBranch } from './commands/branch.js';
import { addCheck } from './commands/check.js';
import { addCopy } from './commands/copy.js';
import { addDev } from './commands/dev.js';
import { addDiff } from './commands/diff.js';
import { addErase } from './commands/erase.js';
import { addImport } from './commands/import.js';
import { addInit } from './commands/init.js';
import { addLog } from './commands/log.js';
import { addMigrate } from './commands/migrate.js';
import { addRestore } from './commands/restore.js';
import { addSchema } from './commands/schema.js';
import { reportFailure } from './failure.js';
import { installation } from './installation.js';
import { maxOption } from './max-option.js';
import { Output, type Streams } from './output.js';

/** Each adds one command to the program, in the order that `--help` lists them. */
const COMMANDS: readonly ((program: Command, output: Output) => void)[] = [
  addInit,
  addImport,
  addDev,
  addBackup,
  addRestore,
  addLog,
  addDiff,
  addBranch,
  addErase,
  addMigrate,
  addCopy,
  addSchema,
  addCheck,
];

/** Runs a command line and gives its exit code: 0 for success, 1 for failure, 2 for misuse. */
export async function main(args: readonly string[], streams: Streams): Promise<number> {
  const output = new Output(streams, args.includes('--json') ? 'json' : 'text');
  const program = new Command('stagekit')
    .description('Import, back up, inspect and migrate a stage.')
    .version(installation().version)
    .option('--json', 'print the result, or the error, as JSON')
    .addOption(maxOption())
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({
      writeOut: (text) => streams.stdout.write(text),
      writeErr: (text) => streams.stderr.write(text),
      outputError: () => {},
    })
    .exitOverride();
  for (const add of COMMANDS) add(program, output);

  const stopListening = backRepoKit.onProgress(output.advance);
  try {
    await program.parseAsync(args, { from: 'user' });
    return output.exitCode;
  } catch (error) {
    if (!(error instanceof CommanderError)) return reportFailure(error, output);
    if (error.exitCode === 0) return 0;
    if (error.code === 'commander.help') return 2;
    const command = program.commands.find((each) => each.name() === program.args[0]);
    const help = ['stagekit', command?.name(), '--help'].filter(Boolean).join(' ');
    const message = `${error.message.replace(/^error: /, '')}\nSee \`${help}\`.`;
    return reportFailure(new StageError('USAGE', message), output);
  } finally {
    stopListening();
    output.progress();
  }
}
